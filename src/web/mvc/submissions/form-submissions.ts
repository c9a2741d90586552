import { isDeepStrictEqual } from 'node:util';
import type { MethodFact } from '../../../core/reflection/index.ts';
import type { Translator } from '../../i18n/index.ts';
import { builtInError } from '../../validation/index.ts';
import { opensArgument, type FormScope, type FormSignatures } from '../../mapping/index.ts';
import { namespacesOf, type Router } from '../../routing/index.ts';
import type { ActionRequest } from '../action-request.ts';
import type { RequestGuard } from '../dispatch/request-guard.ts';
import { translateError } from '../error-translation.ts';
import { mvcError } from '../errors.ts';
import { isSentTo } from './form-targets.ts';
import { notePasswordFields } from './posted-values.ts';

export interface FormSubmissionsOptions {
  readonly signatures: FormSignatures;
  readonly translator: Translator;
  readonly router: () => Router;
  readonly guard: () => RequestGuard;
}

const OUTDATED = 'The form was rendered by an earlier release of the framework.';
const MISDIRECTED =
  'The form was made for another action, method or account. A template names further targets in additionalActions.';

/** Decides what the signed fields of a form count for in the request that brings them. */
export class FormSubmissions {
  constructor(private readonly options: FormSubmissionsOptions) {}

  /** Sets the request's `trustedFields`, or refuses it. It waits only where a form was sent. */
  accept(request: ActionRequest, action: MethodFact): Promise<void> | undefined {
    const { __referrer: referrer, __trustedProperties: token } = request.internalArguments;
    // A forged referrer is refused whether or not the form has to go back to it.
    const isOutdated = referrer !== undefined && this.options.signatures.decodeReferrer(referrer) === undefined;
    if (isOutdated && !request.httpRequest.isSafe) throw this.#reloadError(request, OUTDATED);
    return token === undefined || request.trustedFields ? undefined : this.#acceptFields(token, request, action);
  }

  async isInScope({ targets, account }: FormScope, request: ActionRequest): Promise<boolean> {
    const { router, guard } = this.options;
    if (account !== undefined && !(await guard().isLoggedInAs(account))) return false;
    for (const target of targets) if (await isSentTo(target, request, router())) return true;
    return false;
  }

  #reloadError(request: ActionRequest, hint: string): Error {
    const { message } = translateError(builtInError('formOutdated'), request.packageKey, this.options.translator);
    return mvcError('MVC_FORM_OUTDATED', message, { hint });
  }

  async #acceptFields(token: unknown, request: ActionRequest, action: MethodFact): Promise<void> {
    const { scope, prefix, fields, passwords } = this.options.signatures.decodeTrustedProperties(token);
    notePasswordFields(request.httpRequest, passwords);
    // An action may forward with the arguments that it found below a prefix of its own.
    const origin = request.forwardedFrom;
    const isHandedOver = origin !== undefined && origin.internalArguments.__trustedProperties !== token;
    const isInPlace = isHandedOver || isDeepStrictEqual(prefix, namespacesOf(request));
    if (scope && isInPlace && (await this.isInScope(scope, request))) {
      request.trustedFields = fields;
      return;
    }
    // A form that allows nothing may go anywhere, as do a bookmarked search and a login from an old tab.
    const matters = action.parameters.some(({ name }) => opensArgument(fields, name));
    if (scope === undefined && (matters || !request.httpRequest.isSafe)) throw this.#reloadError(request, OUTDATED);
    if (matters) throw this.#reloadError(request, MISDIRECTED);
  }
}
