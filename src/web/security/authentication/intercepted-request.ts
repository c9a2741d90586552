import type { HttpRequest } from '../../../http/index.ts';
import type { Session } from '../../session/index.ts';
import { isPageRequest } from '../cross-site-protection.ts';

const NOTE = 'ReturnTo';
/** Where sessions of earlier releases have it. */
const SESSION_KEY = 'Neos.Flow:InterceptedUri';
/** In Base64 and with its name, it has to fit into the 4,096 bytes of a cookie. */
const MAX_BYTES = 2800;
/** A browser reads two slashes or backslashes at the start as another host, and skips tabs and line breaks. */
const LOCAL_URI = /^\/(?![/\\])[^\p{Cc}]*$/u;

/** The page that asked for a login. The browser keeps it, so that asking for protected pages fills no store. */
export class InterceptedRequest {
  constructor(private readonly session: Session) {}

  remember(request: HttpRequest): void {
    if (!isPageRequest(request) || !this.session.isAvailable) return;
    const uri = request.path.replace(/^[/\\]*/, '/') + (request.queryString && `?${request.queryString}`);
    this.session.setNote(NOTE, Buffer.byteLength(uri) <= MAX_BYTES ? uri : undefined);
  }

  async takeUri(): Promise<string | undefined> {
    const stored = await this.session.get<string>(SESSION_KEY);
    if (stored !== undefined) this.session.remove(SESSION_KEY);
    const uri = this.session.getNote(NOTE) ?? stored;
    this.forget();
    return uri !== undefined && LOCAL_URI.test(uri) ? uri : undefined;
  }

  forget(): void {
    this.session.setNote(NOTE, undefined);
  }
}
