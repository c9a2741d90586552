// Statements that drop or narrow data are marked by a comment, which travels with them into the file and out of it.
import { isWidening, kindOf } from './column-types.ts';
import { DRAFT_SUFFIX } from './names.ts';
import { named, type Table, type TableColumn } from './table.ts';

const MARK = '-- DATA LOSS: ';
const MARKS = new RegExp(`^${MARK}(.*)\\r?\\n`, 'gm');
const DESTRUCTIVE =
  /^(DROP\s+TABLE|TRUNCATE|DELETE\s+FROM|ALTER\s+TABLE\s+\S+\s+DROP\s+(?!(CONSTRAINT|FOREIGN|INDEX|KEY|PRIMARY|CHECK)\b)).*/im;

export function marked(sql: string, losses: readonly string[]): string {
  return losses.map((loss) => `${MARK}${loss}\n`).join('') + sql;
}

export function unmarked(sql: string): string {
  return sql.replace(MARKS, '');
}

/** What its marks say. One that was written by hand has none, and is judged by its words. */
export function lossesIn(sql: string, previous = ''): string[] {
  const marks = [...sql.matchAll(MARKS)].map((mark) => mark[1]!);
  if (marks.length > 0) return marks;
  const endsCopy = unmarked(previous).startsWith('INSERT INTO') && previous.includes(DRAFT_SUFFIX);
  const words = DESTRUCTIVE.exec(sql)?.[0].replace(/\s+/g, ' ');
  return words === undefined || endsCopy ? [] : [words];
}

export function droppingOf(subject: string, movedTo?: string): string {
  return movedTo
    ? `The ${subject} is dropped, once its links are in ${movedTo}.`
    : `The ${subject} is dropped with all that it holds.`;
}

/** What may be lost when a column of the table becomes this one. */
export function narrowingOf(table: Table, column: TableColumn): string[] {
  const old = named(table.columns, column.name)!;
  const subject = `The column ${table.name}.${column.name}`;
  const becomesStructured = column.structure !== undefined && old.type !== column.type && kindOf(old.type) === 'text';
  const isNarrowed = becomesStructured || !isWidening(old.type, column.type);
  return [
    isNarrowed &&
      `${subject} goes from ${old.type} to ${column.type}. What does not fit is rounded or stops the migration.`,
    old.nullable && !column.nullable && `${subject} needs a value, so an empty one takes the place of NULL.`,
  ].filter((loss) => loss !== false);
}
