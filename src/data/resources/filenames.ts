import { encodeUrlPart } from '../../base/text/index.ts';

const MAX_BYTES = 255;
const PLAIN_NAME = /^\w[\w.-]{0,254}$/;
const NEEDS_ENCODING = /[^\w.~/-]/;

/** A name that is safe as the last part of a path or URI, and short enough for Flow's table and any file system. */
export function cleanFilename(filename: string): string {
  if (PLAIN_NAME.test(filename)) return filename;
  const name = filename
    .slice(Math.max(filename.lastIndexOf('/'), filename.lastIndexOf('\\')) + 1)
    .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, '')
    .normalize()
    .trim();
  if (/^\.*$/.test(name)) return 'file';
  const extension = /\.\w{1,16}$/.exec(name)?.[0] ?? '';
  const stem = name.slice(0, name.length - extension.length);
  const { read } = new TextEncoder().encodeInto(stem, new Uint8Array(MAX_BYTES - extension.length));
  return stem.slice(0, read) + extension;
}

/** As PHP's `rawurlencode` on each segment, so that URIs are spelled as Flow spells them. */
export function encodePath(path: string): string {
  if (!NEEDS_ENCODING.test(path)) return path;
  return encodeUrlPart(path).replaceAll('%2F', '/');
}

/** Undefined for broken percent-encoding, and for a slash or backslash that was hidden in it. */
export function decodePath(path: string): string | undefined {
  try {
    return /%(?:2f|5c)/i.test(path) ? undefined : decodeURIComponent(path);
  } catch {
    return undefined;
  }
}

/** `c157…` gives `c/1/5/7/c157…`. */
export function subdivide(sha1: string): string {
  return `${sha1.slice(0, 4).split('').join('/')}/${sha1}`;
}
