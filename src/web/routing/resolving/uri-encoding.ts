import { encodeUrlPart } from '../../../base/text/index.ts';

const NOT_IN_PATH = /[^\w.~!$&'()*+,;=:@/%-]+|%(?![\da-f]{2})/gi;
const NOT_IN_FRAGMENT = /[^\w.~!$&'()*+,;=:@/?%-]+|%(?![\da-f]{2})/gi;
const NOT_CANONICAL = /[^\w.~!$&'()*+,;=:@/-]/;
const ESCAPES = /(?:%[\da-f]{2})+/gi;

/** Encodes a name or value of a query string as PHP does. */
export function encodeQueryValue(text: string): string {
  return encodeUrlPart(text).replaceAll('%20', '+').replaceAll('~', '%7E');
}

/** Encodes what a path cannot hold, and keeps what is encoded already. */
export function encodePath(text: string): string {
  return text.replace(NOT_IN_PATH, encodeUrlPart);
}

export function encodeFragment(text: string): string {
  return text.replace(NOT_IN_FRAGMENT, encodeUrlPart);
}

/** One spelling for the paths that differ only in the case of their escapes or in leaving characters unencoded. */
export function canonicalPath(text: string): string {
  if (!NOT_CANONICAL.test(text)) return text;
  return encodePath(text).replace(ESCAPES, (escapes) => escapes.toUpperCase());
}

/** Never fails: a stray `%` stays, and bytes that are not UTF-8 become U+FFFD. */
export function decodeValue(text: string): string {
  if (!text.includes('%')) return text;
  return text.replace(ESCAPES, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}

export function trimSlashes(path: string): string {
  let start = 0;
  let end = path.length;
  while (path[start] === '/') start++;
  while (end > start && path[end - 1] === '/') end--;
  return path.slice(start, end);
}
