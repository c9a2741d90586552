// Text, JSON and serialised data may share one type of column, so only the values show that a field has changed.
import { unserializePhp } from '../../../php/index.ts';
import { kindOf } from '../schema/column-types.ts';
import { named, type Table } from '../schema/table.ts';
import type { MigrationHistory } from './migration-history.ts';

const SAMPLE_SIZE = 100;

const FORMATS = {
  json: { name: 'JSON', parse: JSON.parse },
  array: { name: "in PHP's serialisation format", parse: unserializePhp },
};

/** A sentence for each column whose first rows hold a text that its field cannot read. */
export async function unreadableValues(history: MigrationHistory, expected: readonly Table[]): Promise<string[]> {
  const { quote, castToText } = history.dialect.syntax;
  const found: string[] = [];
  for (const table of await history.tables()) {
    for (const { name, structure } of named(expected, table.name)?.columns ?? []) {
      if (!structure || kindOf(named(table.columns, name)?.type ?? '') !== 'text') continue;
      const text = castToText(quote(name));
      const sample = `SELECT ${text} FROM ${quote(table.name)} LIMIT ${SAMPLE_SIZE}`;
      const texts = (await history.query(sample)).flat().filter(Boolean).map(String);
      const format = FORMATS[structure];
      if (texts.every((one) => isReadable(one, format.parse))) continue;
      found.push(`The column ${table.name}.${name} holds text that is not ${format.name}, so its rows fail to load.`);
    }
  }
  return found;
}

function isReadable(text: string, parse: (text: string) => unknown): boolean {
  try {
    parse(text);
    return true;
  } catch {
    return false;
  }
}
