import { excerptOf, positionAt, type ErrorDetails } from '../../base/errors/index.ts';
import { fluidError } from '../errors.ts';
import type { NamespaceDeclaration } from '../namespaces.ts';

const ESCAPING = /\{escaping(?:Enabled)?\s*(?:=+\s*)?(true|false|on|off)\s*\}/gi;
const PARSING = /\{parsing (on|off)\}/g;
const NAMESPACE = /(?<!\\)\{namespace\s*([a-zA-Z*][a-zA-Z0-9.*]*)\s*(?:=\s*([A-Za-z0-9.]+(?:\\\w+)+)\s*)?\}/g;
const XML_NAMESPACE = /(?<=\s)xmlns:([a-zA-Z0-9.]+)=(?:"([^"<>]+)"|'([^'<>]+)')/g;
const WRAPPER_MARK = 'data-namespace-typo3-fluid="true"';

type Range = readonly [start: number, end: number];

/** A template's text without the directives that steer the parser. */
export interface PreparedSource {
  readonly text: string;
  readonly escapes: boolean;
  readonly isParsed: boolean;
  readonly namespaces: readonly NamespaceDeclaration[];
  /** The place in the file of an offset in `text`. */
  locate(offset: number): ErrorDetails;
}

export function prepareSource(source: string, file: string | undefined): PreparedSource {
  const placeOf = (offset: number): ErrorDetails => {
    const { line, column } = positionAt(source, offset);
    return { file, line, column, excerpt: excerptOf(source, line, column) };
  };
  const escaping = [...source.matchAll(ESCAPING)];
  if (escaping[1]) {
    throw fluidError('FLUID_SYNTAX', 'A template may switch escaping only once.', placeOf(escaping[1].index));
  }
  const parsing = [...source.matchAll(PARSING)];
  const isParsed = parsing.every((match) => match[1] === 'on');
  const declarations = isParsed ? [...source.matchAll(NAMESPACE)] : [];
  const xml = isParsed ? findXmlNamespaces(source) : undefined;
  const cuts = [...escaping, ...parsing, ...declarations]
    .map((match): Range => [match.index, match.index + match[0].length])
    .concat(xml?.cuts ?? [])
    .sort(([a], [b]) => a - b);
  return {
    text: without(source, cuts),
    escapes: !/^(?:false|off)$/i.test(escaping[0]?.[1] ?? ''),
    isParsed,
    namespaces: [...(xml?.namespaces ?? []), ...declarations.map(([, prefix, name]) => ({ prefix: prefix!, name }))],
    locate: (offset) => placeOf(cuts.reduce((at, [start, end]) => (start <= at ? at + end - start : at), offset)),
  };
}

function without(source: string, cuts: readonly Range[]): string {
  let text = '';
  let copied = 0;
  for (const [start, end] of cuts) {
    text += source.slice(copied, start);
    copied = Math.max(copied, end);
  }
  return text + source.slice(copied);
}

/** Only the first tag that has `xmlns:` attributes counts. With the wrapper mark, it and its end tag are cut. */
function findXmlNamespaces(source: string): { namespaces: NamespaceDeclaration[]; cuts: Range[] } | undefined {
  for (let from = 0, found; (found = source.indexOf('xmlns:', from)) >= 0;) {
    const end = source.indexOf('>', found) + 1;
    if (end === 0) return undefined;
    const afterLastTag = source.lastIndexOf('>', found) + 1;
    const opening = /<([a-z0-9]+)/.exec(source.slice(afterLastTag, found));
    from = end;
    if (!opening) continue;
    const start = afterLastTag + opening.index;
    const tag = source.slice(start, end);
    const namespaces = Array.from(tag.matchAll(XML_NAMESPACE), ([, prefix, a, b]) => ({
      prefix: prefix!,
      uri: a ?? b,
    }));
    if (namespaces.length === 0) continue;
    if (!tag.includes(WRAPPER_MARK)) return { namespaces, cuts: [] };
    const endTag = `</${opening[1]}>`;
    const last = source.lastIndexOf(endTag);
    const cuts: Range[] = [[start, end]];
    return { namespaces, cuts: last < end ? cuts : [...cuts, [last, last + endTag.length]] };
  }
  return undefined;
}
