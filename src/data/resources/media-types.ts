import { createRequire } from 'node:module';
import type mime from 'mime';

const require = createRequire(import.meta.url);
export const UNKNOWN_MEDIA_TYPE = 'application/octet-stream';
/** What a browser shows without running anything in the site's name. HTML, SVG and other XML are not among them. */
const PASSIVE = /^(?:(?:image|audio|video|font)\/(?!.*xml)[\w.-]+|application\/pdf|text\/plain)$/;

export function mediaTypeOf(filename: string): string {
  const extension = /\.([^./\\]+)$/.exec(filename)?.[1] ?? '';
  return (require('mime') as typeof mime).getType(extension) ?? UNKNOWN_MEDIA_TYPE;
}

export function isPassive(mediaType: string): boolean {
  return PASSIVE.test(mediaType);
}

export function contentTypeOf(mediaType: string): string {
  if (!/^[\w.+-]+\/[\w.+-]+$/.test(mediaType)) return UNKNOWN_MEDIA_TYPE;
  return /^text\/|^application\/javascript$/.test(mediaType) ? `${mediaType}; charset=utf-8` : mediaType;
}

export interface ContentHeaders {
  readonly 'content-type': string;
  readonly 'cache-control'?: string;
  readonly 'content-disposition'?: string;
  readonly 'content-security-policy'?: string;
}

/** The headers of a file that someone uploaded. What could run is a download, yet an SVG still shows in `<img>`. */
export function uploadHeadersFor(mediaType: string): ContentHeaders {
  // With its own type, an uploaded script would count as the site's for a Content Security Policy.
  const contentType = contentTypeOf(/(?:java|ecma)script/i.test(mediaType) ? 'text/plain' : mediaType);
  const headers = { 'content-type': contentType, 'cache-control': 'public, max-age=31536000, immutable' };
  if (isPassive(mediaType)) return headers;
  return { ...headers, 'content-disposition': 'attachment', 'content-security-policy': "sandbox; default-src 'none'" };
}
