import { boundedMemo } from '../../base/values/index.ts';
import { collectionFrom, regExpFromPcre, type Entry } from '../../php/index.ts';
import { asInteger, asText } from '../values.ts';

// `matchAll` works on a copy, so one global RegExp can serve every caller.
const regExpOf = boundedMemo(200, (pattern) => regExpFromPcre(pattern, 'g'));

function matchesOf(text: unknown, pattern: unknown): IterableIterator<RegExpExecArray> {
  return asText(text).matchAll(regExpOf(asText(pattern)));
}

export function pregMatch(text: unknown, pattern: unknown): unknown {
  const [match] = matchesOf(text, pattern);
  if (!match) return null;
  const groups = match.slice(0, match.findLastIndex((group) => group !== undefined) + 1);
  const named = Object.entries(match.groups ?? {}).filter(([, group]) => group !== undefined);
  return collectionFrom([...groups.map((group, index): Entry => [index, group ?? '']), ...named]);
}

/** One list for each group, with its text in each match. */
export function pregMatchAll(text: unknown, pattern: unknown): unknown {
  const matches = [...matchesOf(text, pattern)];
  if (!matches[0]) return null;
  return collectionFrom([
    ...matches[0].map((_, index): Entry => [index, matches.map((match) => match[index] ?? '')]),
    ...Object.keys(matches[0].groups ?? {}).map((name): Entry => [
      name,
      matches.map(({ groups }) => groups![name] ?? ''),
    ]),
  ]);
}

export function pregReplace(text: unknown, pattern: unknown, replacement: unknown, limit: unknown = null): string {
  const [subject, template] = [asText(text), asText(replacement)];
  let remaining = asInteger(limit ?? -1);
  let result = '';
  let copied = 0;
  for (const match of matchesOf(subject, pattern)) {
    if (remaining-- === 0) break;
    result += subject.slice(copied, match.index);
    result += template.replace(
      /\\([\\$])|[\\$](\d\d?)|\$\{(\d\d?)\}/g,
      (_, escaped?: string, bare?: string, braced?: string) => escaped ?? match[Number(bare ?? braced)] ?? '',
    );
    copied = match.index + match[0].length;
  }
  return result + subject.slice(copied);
}

export function pregSplit(text: unknown, pattern: unknown, limit: unknown = null): string[] {
  const subject = asText(text);
  const parts: string[] = [];
  let copied = 0;
  for (const match of matchesOf(subject, pattern)) {
    if (parts.length === asInteger(limit) - 1) break;
    parts.push(subject.slice(copied, match.index));
    copied = match.index + match[0].length;
  }
  return [...parts, subject.slice(copied)];
}
