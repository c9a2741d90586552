import type { HttpRequest } from './http-request.ts';

/** Whether a browser says that a page of another origin caused the request. Other clients say nothing. */
export function isCrossOrigin(request: HttpRequest): boolean {
  const site = request.header('sec-fetch-site');
  if (site) return site !== 'same-origin' && site !== 'none';
  const initiator = initiatorOf(request);
  return initiator !== undefined && !isOwn(initiator, request);
}

/** The origin of the page that caused the request, or `null` as a text if it hides it. A link sends only a referrer. */
export function initiatorOf(request: HttpRequest): string | undefined {
  const uri = request.header('origin') || request.header('referer');
  if (!uri || !URL.canParse(uri)) return uri || undefined;
  // Unlike `URL.origin`, this keeps the schemes of apps, such as `capacitor:`.
  const { protocol, host } = new URL(uri);
  return `${protocol}//${host}`;
}

/** The scheme is left out, since a proxy may have ended TLS without saying so. */
function isOwn(origin: string, request: HttpRequest): boolean {
  if (!URL.canParse(origin)) return false;
  const { protocol, host } = new URL(origin);
  return [`${protocol}//${request.host}`, request.baseUri].some(
    (own) => URL.canParse(own) && new URL(own).host === host,
  );
}
