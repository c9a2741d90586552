import { andThen } from '../../base/async/index.ts';
import { publicEntriesOf } from '../../base/values/index.ts';
import { escapeHtml } from '../../base/text/index.ts';
import { entriesOf, isCollection, isScalar, toText, type Entry } from '../../php/index.ts';
import { defineViewHelper } from '../view-helper.ts';

export const debugViewHelper = defineViewHelper({
  description: 'Shows the type and structure of its content. Keys and values are escaped.',
  escapeOutput: false,
  escapeChildren: false,
  arguments: {
    typeOnly: { type: 'boolean', default: false, description: 'Shows only the type.' },
    levels: { type: 'integer', default: 5, description: 'How deep to go.' },
    html: { type: 'boolean', default: false, description: 'Writes nested lists instead of indented text.' },
  },
  render: ({ typeOnly, levels, html }, context) =>
    andThen(context.renderChildren(), (value) =>
      typeOnly ? typeOf(value) : html ? asHtml(value, levels) : asText(value, levels, '  '),
    ),
});

function typeOf(value: unknown): string {
  if (value == null) return 'NULL';
  if (typeof value === 'number' || typeof value === 'bigint')
    return Number.isInteger(Number(value)) ? 'integer' : 'double';
  if (typeof value !== 'object') return typeof value;
  return isCollection(value) ? 'array' : escapeHtml(String(value.constructor?.name));
}

function scalarOf(value: unknown): string {
  return typeof value === 'string' ? `'${escapeHtml(value)}'` : String(value ?? 'NULL');
}

function membersOf(value: object): [key: string, value: unknown][] {
  const entries: Entry[] = isCollection(value)
    ? entriesOf(value)
    : value instanceof Date
      ? [['date', value.toJSON()]]
      : publicEntriesOf(value);
  return entries.map(([key, item]) => [isScalar(key) ? escapeHtml(toText(key)) : typeOf(key), item]);
}

function asText(value: unknown, levels: number, indent: string): string {
  if (value == null) return 'null\n';
  if (isScalar(value)) return `${typeOf(value)} ${scalarOf(value)}\n`;
  if (levels <= 0) return `${typeOf(value)}: *Recursion limited*`;
  const lines = membersOf(value).map(([key, item]) => `${indent}"${key}": ${asText(item, levels - 1, `${indent}  `)}`);
  return `${typeOf(value)}: \n${lines.join('')}`;
}

function asHtml(value: unknown, levels: number): string {
  if (value == null || isScalar(value)) return `<code>${typeOf(value)} = ${scalarOf(value)}</code>`;
  if (levels <= 0) return `<code>${typeOf(value)}</code><i>Recursion limited</i>`;
  const items = membersOf(value).map(([key, item]) => `<li>${key}: ${asHtml(item, levels - 1)}</li>`);
  return `<code>${typeOf(value)}</code><ul>${items.join('')}</ul>`;
}
