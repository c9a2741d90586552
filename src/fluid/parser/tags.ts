import { closingQuote, matchAt, unquote, type Quoted } from './quoting.ts';

const TAG_START = /<(\/?)([a-zA-Z0-9.]*):([a-zA-Z0-9.]+)|<!\[CDATA\[/g;
const ATTRIBUTE = /\s*([a-zA-Z0-9:-]+)\s*=\s*(?=["'])/y;
const TAG_END = /\s*(\/?)>/y;
const COMMENT_TAG = /<(\/?)f:comment>/g;

interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Tag extends Span {
  readonly kind: 'opening' | 'closing' | 'empty';
  readonly prefix: string;
  readonly name: string;
  readonly attributes: readonly (readonly [string, Quoted])[];
}

export interface Cdata extends Span {
  readonly kind: 'cdata';
}

/** The tags with a prefix and the CDATA sections of a text. A comment comes as one empty tag. */
export function* scanTags(text: string): Generator<Tag | Cdata> {
  const lastCdataEnd = text.lastIndexOf(']]>');
  // Where a list of attributes has led to no end of tag before. Trying again would take quadratic time.
  const deadEnds = new Set<number>();
  for (let index = 0, match; (match = matchAt(TAG_START, text, index));) {
    const start = match.index;
    index = start + match[0].length;
    let token: Tag | Cdata | undefined;
    if (match[3] !== undefined) token = scanTag(text, match, deadEnds);
    else if (index <= lastCdataEnd) token = { kind: 'cdata', start, end: text.indexOf(']]>', index) + 3 };
    if (token === undefined) continue;
    if (text.startsWith('<f:comment>', start))
      token = { ...(token as Tag), kind: 'empty', end: endOfComment(text, start) };
    index = token.end;
    yield token;
  }
}

function scanTag(text: string, match: RegExpExecArray, deadEnds: Set<number>): Tag | undefined {
  const [opening, slash, prefix = '', name = ''] = match;
  const attributes: [string, Quoted][] = [];
  const visited: number[] = [];
  let index = match.index + opening.length;
  for (let attribute; !slash && !deadEnds.has(index) && (attribute = matchAt(ATTRIBUTE, text, index));) {
    visited.push(index);
    const quote = index + attribute[0].length;
    const closing = closingQuote(text, quote);
    if (closing < 0) break;
    attributes.push([attribute[1]!, { text: unquote(text.slice(quote, closing + 1)), offset: quote + 1 }]);
    index = closing + 1;
  }
  const end = matchAt(TAG_END, text, index);
  if (end && !(slash && end[1])) {
    const kind = slash ? 'closing' : end[1] ? 'empty' : 'opening';
    return { kind, prefix, name, attributes, start: match.index, end: index + end[0].length };
  }
  for (const position of visited) deadEnds.add(position);
  return undefined;
}

/** Comments nest, and one that is not closed takes the rest. */
function endOfComment(text: string, start: number): number {
  let depth = 0;
  for (let index = start, tag; (tag = matchAt(COMMENT_TAG, text, index));) {
    index = tag.index + tag[0].length;
    depth += tag[1] ? -1 : 1;
    if (depth === 0) return index;
  }
  return text.length;
}
