import { closingQuote, matchAt } from './quoting.ts';

const TRIPLE_BRACES = /\{\{\{(?!\{)/g;
const INLINE_CHARACTER = /[\w|\->:=,.()*+^/% \t\n\r\v\f]/;
const IS_INLINE_CHARACTER = Array.from({ length: 128 }, (_, code) => INLINE_CHARACTER.test(String.fromCharCode(code)));

/** A stretch of text: either a balanced group of braces or what lies between two. */
export interface Section {
  readonly text: string;
  readonly start: number;
  /** The end of the string that starts at an index of the section, or -1. */
  closingQuote(index: number): number;
}

/**
 * Cuts a text at its outermost groups of braces that hold only the characters of inline syntax, strings and further
 * groups. Any other brace is text, which is what leaves most CSS and JavaScript alone.
 */
export function* splitAtBraces(text: string): Generator<Section> {
  const { groupEnds, stringEnds } = matchBraces(text);
  const plain = (start: number, end: number): Section => {
    const part = text.slice(start, end);
    return { text: part, start, closingQuote: (index) => closingQuote(part, index) };
  };
  let copied = 0;
  for (let brace = text.indexOf('{'); brace >= 0; brace = text.indexOf('{', Math.max(copied, brace + 1))) {
    const start = brace;
    const end = groupEnds[start + 1]!;
    if (end <= start + 1) continue;
    if (start > copied) yield plain(copied, start);
    copied = end + 1;
    const endOfString = (index: number): number => Math.max(-1, (stringEnds.get(start + index) ?? -1) - start);
    yield { text: text.slice(start, copied), start, closingQuote: endOfString };
  }
  if (copied < text.length) yield plain(copied, text.length);
}

/**
 * For each index, the brace that would end a group that is open there, or 0. Going backwards, each answer follows
 * from later ones, so the time is linear however many braces and quotes are unmatched.
 */
function matchBraces(text: string): { groupEnds: Int32Array; stringEnds: Map<number, number> } {
  const groupEnds = new Int32Array(text.length + 1);
  const stringEnds = new Map<number, number>();
  const nextEnd = { '"': 0, "'": 0 };
  for (let index = text.lastIndexOf('}'); index > 0; index--) {
    const character = text[index]!;
    const following = groupEnds[index + 1]!;
    if (IS_INLINE_CHARACTER[text.charCodeAt(index)]) groupEnds[index] = following;
    else if (character === '}') groupEnds[index] = index;
    else if (character === '{') groupEnds[index] = following > index + 1 ? groupEnds[following + 1]! : 0;
    else if (character === '"' || character === "'") {
      const end = nextEnd[character];
      if (end > 0) {
        stringEnds.set(index, end);
        groupEnds[index] = groupEnds[end + 1]!;
      }
      // A quote after a backslash ends a string only if no later quote can.
      if (text[index - 1] !== '\\' || end === 0) nextEnd[character] = following > 0 ? index : 0;
    }
  }
  return { groupEnds, stringEnds };
}

/** The start and end of each balanced `{{{…}}}`. Of a longer run of opening braces, the last three count. */
export function* findTripleBraces(text: string): Generator<[start: number, end: number]> {
  for (let index = 0, match; (match = matchAt(TRIPLE_BRACES, text, index));) {
    index = match.index + 3;
    for (let depth = 3; depth > 0; index++) {
      if (index >= text.length) return;
      if (text[index] === '{') depth++;
      else if (text[index] === '}') depth--;
    }
    if (text.startsWith('}}}', index - 3)) yield [match.index, index];
  }
}
