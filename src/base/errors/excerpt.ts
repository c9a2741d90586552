const MAX_WIDTH = 120;

/** The line and column of an offset, both from 1. */
export function positionAt(source: string, offset: number): { line: number; column: number } {
  let line = 1;
  let lineStart = 0;
  for (let end = source.indexOf('\n'); end >= 0 && end < offset; end = source.indexOf('\n', end + 1)) {
    line++;
    lineStart = end + 1;
  }
  return { line, column: offset - lineStart + 1 };
}

/** One numbered line of a source, with a caret under the column. A long line is cut around the column. */
export function excerptOf(source: string, line: number, column?: number): string {
  const text = (source.split('\n', line)[line - 1] ?? '').replaceAll('\t', ' ');
  const start = text.length > MAX_WIDTH ? Math.max(0, (column ?? 1) - MAX_WIDTH / 2) : 0;
  const shown = `  ${line} | ${text.slice(start, start + MAX_WIDTH)}`;
  if (column === undefined) return shown;
  return `${shown}\n  ${' '.repeat(String(line).length)} | ${' '.repeat(Math.max(0, column - 1 - start))}^`;
}
