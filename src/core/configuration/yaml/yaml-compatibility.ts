import type { YAMLError } from 'yaml';

const CUT_SHORT = /^Missing closing|must be sufficiently indented/;

/**
 * Flow's parser takes two liberties with YAML: the further lines of a quoted text, `[…]` or `{…}` need no indentation,
 * and a value may start with a dash or a comma. If the error is one of these, this gives the source with that place
 * written properly, and with every line where it was.
 */
export function withoutLiberty(source: string, { message, pos: [offset] }: YAMLError): string | undefined {
  const [head, rest] = [source.slice(0, offset), source.slice(offset)];
  const lineHead = head.slice(head.lastIndexOf('\n') + 1).trimEnd();
  const restOfLine = rest.split('\n', 1)[0]!;
  if (CUT_SHORT.test(message)) {
    const next = rest.slice(lineHead === '' ? 0 : restOfLine.length).trimStart();
    return next === '' ? undefined : `${source.slice(0, -next.length)} ${next}`;
  }
  const value = restOfLine.split(/\s#/, 1)[0]!.trimEnd();
  if (!lineHead.endsWith(':') || !/^[-,]/.test(value) || /:(?:\s|$)/.test(value)) return undefined;
  return `${head}'${value.replaceAll("'", "''")}'${rest.slice(value.length)}`;
}
