import { isCrossOrigin, type CookieOptions, type HttpRequest, type HttpResponse } from '../../http/index.ts';
import type { SessionSettings } from './session-settings.ts';
import { isSessionId } from './session-store.ts';

/** The session's cookie, and those that go with it under its name and a suffix. */
export class SessionCookies {
  readonly #name: string;
  /** For a session that starts while the browser may be holding back the cookie of another. */
  readonly #spareName: string;

  constructor(private readonly settings: Pick<SessionSettings, 'name' | 'cookie' | 'inactivityTimeout'>) {
    this.#name = settings.name;
    this.#spareName = `${settings.name}_CrossSite`;
  }

  /** In the order in which they are tried. */
  idsIn({ cookies }: HttpRequest): string[] {
    return [cookies[this.#name], cookies[this.#spareName]].filter(isSessionId);
  }

  /** Another site's form arrives without the cookie. Were its answer to set one, the visitor would be logged out. */
  setId(request: HttpRequest, response: HttpResponse, id: string, isLogin: boolean): void {
    const name = !isLogin && this.#mayBeHeldBack(request) ? this.#spareName : this.#name;
    response.setCookie(name, id, this.#optionsFor(request));
    if (name === this.#name) this.#delete(request, response, this.#spareName);
  }

  deleteId(request: HttpRequest, response: HttpResponse): void {
    for (const name of [this.#name, this.#spareName]) this.#delete(request, response, name);
  }

  noteIn({ cookies }: HttpRequest, key: string): string | undefined {
    const encoded = cookies[`${this.#name}_${key}`];
    return encoded ? Buffer.from(encoded, 'base64url').toString() : undefined;
  }

  setNote(request: HttpRequest, response: HttpResponse, key: string, text: string | undefined): void {
    const name = `${this.#name}_${key}`;
    if (text === undefined) return this.#delete(request, response, name);
    const maxAge = Math.ceil(this.settings.inactivityTimeout) || undefined;
    response.setCookie(name, Buffer.from(text).toString('base64url'), { ...this.#optionsFor(request), maxAge });
  }

  #delete(request: HttpRequest, response: HttpResponse, name: string): void {
    if (request.cookies[name] !== undefined) response.deleteCookie(name, this.#optionsFor(request));
  }

  #mayBeHeldBack(request: HttpRequest): boolean {
    const { sameSite = 'lax' } = this.settings.cookie;
    const isRestricted = sameSite === 'strict' || (sameSite !== 'none' && !request.isSafe);
    return isRestricted && request.cookies[this.#name] === undefined && isCrossOrigin(request);
  }

  #optionsFor(request: HttpRequest): CookieOptions {
    const { cookie } = this.settings;
    return { ...cookie, path: cookie.path ?? request.basePath, secure: cookie.secure || request.isSecure };
  }
}
