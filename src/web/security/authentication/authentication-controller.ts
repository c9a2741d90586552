import { builtInError } from '../../validation/index.ts';
import { ActionController, requestFor, translateError, type ControllerServices } from '../../mvc/index.ts';
import type { AuthenticationManager } from './authentication-manager.ts';

type LoginServices = Pick<ControllerServices, 'signatures' | 'translator'>;

/** The base of a login controller. It brings the actions `login`, `authenticate` and `logout`. */
export abstract class AuthenticationController extends ActionController {
  /** @internal */
  static override readonly builtInActionMethods = ['loginAction', 'authenticateAction', 'logoutAction'];
  #manager: AuthenticationManager | undefined;
  #services: LoginServices | undefined;

  /** Renders the template with the form. */
  loginAction(): unknown {
    return undefined;
  }

  /** Where the form is sent. The credentials have been checked by the time it runs. */
  async authenticateAction(): Promise<unknown> {
    if (!this.#manager!.hasSucceeded) return this.onAuthenticationFailure();
    return this.onAuthenticationSuccess(await this.#manager!.takeInterceptedUri());
  }

  async logoutAction(): Promise<unknown> {
    await this.#manager!.logout();
    return this.onLogout();
  }

  /** @param interceptedUri The page that asked for the login, if one did. It is always on this site. */
  protected onAuthenticationSuccess(interceptedUri: string | undefined): unknown {
    return this.redirectToUri(interceptedUri ?? this.request.httpRequest.basePath);
  }

  protected onAuthenticationFailure(): unknown {
    const { signatures, translator } = this.#services!;
    const { message } = translateError(builtInError('loginFailed'), this.request.packageKey, translator);
    this.addFlashMessage(message, { severity: 'Error', code: 1347016771 });
    const token = this.request.internalArguments.__referrer;
    const referrer = token === undefined ? undefined : signatures.decodeReferrer(token);
    if (referrer === undefined || referrer.actionName === 'login') return this.redirect('login');
    // The form is on another page, and "login" need not have a template or a route.
    this.response.status = 400;
    return requestFor(referrer, this.request, message);
  }

  protected onLogout(): unknown {
    return this.redirectToUri(this.request.httpRequest.basePath);
  }

  /** @internal */
  static connect(controller: AuthenticationController, manager: AuthenticationManager, services: LoginServices): void {
    controller.#services = services;
    controller.#manager = manager;
  }
}
