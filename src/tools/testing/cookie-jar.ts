import { parseSetCookie } from 'cookie';

interface StoredCookie {
  readonly pair: string;
  readonly path: string;
  readonly expires: number;
}

/** The cookies of one site. */
export class CookieJar {
  readonly #cookies = new Map<string, StoredCookie>();

  store(setCookie: string, url: URL): void {
    const { name, value = '', path, maxAge, expires } = parseSetCookie(setCookie, { decode: (text) => text });
    const scope = path ?? (url.pathname.replace(/\/[^/]*$/, '') || '/');
    const end = maxAge === undefined ? (expires?.getTime() ?? Infinity) : Date.now() + maxAge * 1000;
    this.#cookies.set(`${name};${scope}`, { pair: `${name}=${value}`, path: scope, expires: end });
  }

  headerFor({ pathname }: URL): string {
    return [...this.#cookies.values()]
      .filter(({ path, expires }) => expires > Date.now() && `${pathname}/`.startsWith(path.replace(/\/?$/, '/')))
      .map(({ pair }) => pair)
      .join('; ');
  }
}
