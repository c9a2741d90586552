import { stripVTControlCharacters } from 'node:util';

export type Cell = string | number | bigint | boolean | null | undefined;

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;

/** The lines of a table whose columns are two spaces apart. A cell may hold colours and line breaks. */
export function layOutTable(rows: readonly (readonly Cell[])[]): string[] {
  const lines = rows.flatMap((row) => {
    const cells = row.map((cell) => String(cell ?? '').split('\n'));
    const height = Math.max(1, ...cells.map((cell) => cell.length));
    return Array.from({ length: height }, (_, index) => cells.map((cell) => cell[index] ?? ''));
  });
  const widths: number[] = [];
  for (const cells of lines)
    cells.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, widthOf(cell))));
  const pad = (cell: string, column: number): string => cell + ' '.repeat(widths[column]! - widthOf(cell));
  return lines.map((cells) => cells.map(pad).join('  ').trimEnd());
}

/** Breaks one line at its spaces. */
export function wrap(text: string, width: number): string[] {
  const [first = '', ...words] = text.split(' ');
  const lines = [first];
  for (const word of words) {
    const joined = `${lines.at(-1)} ${word}`;
    if (widthOf(joined) > width) lines.push(word);
    else lines[lines.length - 1] = joined;
  }
  return lines;
}

function widthOf(text: string): number {
  return [
    ...stripVTControlCharacters(text)
      .replace(/\p{Mark}/gu, '')
      .replace(WIDE, '  '),
  ].length;
}
