import type { HttpResponse } from '../../http/index.ts';

/** A quoted list of field names may hold commas. */
const DIRECTIVES = /(?:"[^"]*"|[^,])+/g;
/** `private` with field names leaves the rest of a response to shared caches. */
const FOR_SHARED_CACHES = /^(?:public|s-maxage|private\s*=)/i;
/** Proxies and CDNs heed these in place of `Cache-Control`. */
const PROXY_HEADERS = /^(?:surrogate-control|edge-control|x-accel-expires|.+-cache-control)$/;

/** Keeps a response from shared caches, and leaves what it tells the browser's own. */
export function makePrivate(response: HttpResponse): void {
  for (const name in response.headers) if (PROXY_HEADERS.test(name)) response.removeHeader(name);
  const given = response.header('cache-control')?.match(DIRECTIVES) ?? [];
  const kept = given.map((text) => text.trim()).filter((text) => text && !FOR_SHARED_CACHES.test(text));
  const isPrivate = kept.some((directive) => /^(?:private|no-store)$/i.test(directive));
  response.headers['cache-control'] = (isPrivate ? kept : ['private', ...kept]).join(', ');
}
