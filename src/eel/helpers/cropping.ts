import { asInteger, asText } from '../values.ts';

const WORD_PIECE = /[^ .,!?;]+|[^]/g;
const SENTENCE_PIECE = /\s|[^.,!?;]*[.,!?;]|[^]+/g;

export function crop(text: unknown, maximum: unknown, suffix: unknown = ''): string {
  const characters = [...asText(text)];
  if (characters.length <= asInteger(maximum)) return asText(text);
  return characters.slice(0, asInteger(maximum)).join('') + asText(suffix);
}

export function cropAtWord(text: unknown, maximum: unknown, suffix: unknown = ''): string {
  return cropAtPiece(asText(text), asInteger(maximum), asText(suffix), WORD_PIECE);
}

export function cropAtSentence(text: unknown, maximum: unknown, suffix: unknown = ''): string {
  return cropAtPiece(asText(text), asInteger(maximum), asText(suffix), SENTENCE_PIECE);
}

/** Keeps the pieces that end before the maximum, and in any case the first. */
function cropAtPiece(text: string, maximum: number, suffix: string, pattern: RegExp): string {
  if ([...text].length <= maximum) return text;
  let kept = '';
  let length = 0;
  for (const [piece] of text.matchAll(pattern)) {
    length += [...piece].length;
    if (kept !== '' && length >= maximum) break;
    kept += piece;
  }
  return kept === text ? text : kept + suffix;
}
