import { stringify } from 'yaml';
import { isPlainObject, orderedEntries } from '../../base/values/index.ts';

export interface YamlLine {
  readonly text: string;
  /** Only the line of a single value has one. */
  readonly path?: readonly string[];
}

/** A value as YAML with one line for each single value, so that each can get a comment. */
export function yamlLines(value: unknown, path: readonly string[] = []): YamlLine[] {
  const entries = entriesOf(value);
  if (entries.length === 0) return [{ text: scalar(value), path }];
  return entries.flatMap(([key, item]) => {
    const lines = yamlLines(item, [...path, key]);
    const prefixed = (first: string): YamlLine[] =>
      lines.map((line, index) => ({ ...line, text: (index === 0 ? first : '  ') + line.text }));
    if (Array.isArray(value)) return prefixed('- ');
    return entriesOf(item).length === 0
      ? prefixed(`${scalar(key)}: `)
      : [{ text: `${scalar(key)}:` }, ...prefixed('  ')];
  });
}

function entriesOf(value: unknown): (readonly [string, unknown])[] {
  return Array.isArray(value) ? Object.entries(value) : isPlainObject(value) ? orderedEntries(value) : [];
}

function scalar(value: unknown): string {
  const text = stringify(value ?? null, { lineWidth: 0, singleQuote: true }).trimEnd();
  return text.includes('\n') ? JSON.stringify(value) : text;
}
