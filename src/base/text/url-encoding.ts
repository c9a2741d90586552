import { wellFormed } from './foreign-text.ts';

const NOT_UNRESERVED = /[^\w.~-]/;

/** Encodes all but letters, digits and `-_.~`, as PHP's `rawurlencode()` does. */
export function encodeUrlPart(text: string): string {
  if (!NOT_UNRESERVED.test(text)) return text;
  const encoded = encodeURIComponent(wellFormed(text));
  return encoded.replace(/[!'()*]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}
