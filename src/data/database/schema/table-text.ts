// Reads what CREATE TABLE and ADD COLUMN declare, as far as no catalog tells.
import type { QuerySyntax } from '../dialects/query-syntax.ts';
import { normalisedType } from './column-types.ts';
import { keyOn, named, type ForeignKey, type Table, type TableColumn } from './table.ts';

/** The source of a pattern for a name, with or without quotes. */
export const NAME = '(`[^`]+`|"[^"]+"|\\[[^\\]]+\\]|[\\p{L}\\d_$]+)';

const LABEL = String.raw`(?:\bCONSTRAINT\s+\S+\s+)?`;
const RULE = String.raw`ON\s+(?:DELETE|UPDATE)\s+(?:SET\s+|NO\s+)?\w+|MATCH\s+\w+|(?:NOT\s+)?DEFERRABLE|INITIALLY\s+\w+`;
const REFERENCES = new RegExp(String.raw`${LABEL}\bREFERENCES\s*([^\s(]+)\s*(?:\((§*)\))?((?:\s*(?:${RULE}))*)`, 'di');
const PRIMARY_KEY = new RegExp(String.raw`${LABEL}\bPRIMARY\s+KEY\s*(?:\((§*)\)|ASC\b|DESC\b)?`, 'di');
const NULLABILITY = new RegExp(String.raw`${LABEL}\b(NOT\s+)?NULL\b(?:\s+ON\s+CONFLICT\s+\w+)?`, 'di');
const DEFAULT = new RegExp(String.raw`${LABEL}\bDEFAULT\b\s*(\S+)`, 'di');
const AFTER_TYPE =
  /\b(CONSTRAINT|PRIMARY|NOT|NULL|UNIQUE|CHECK|DEFAULT|COLLATE|REFERENCES|GENERATED|AS|CHARACTER SET|COMMENT|INVISIBLE)\b|$/;
const NAME_AND_TYPE = new RegExp(String.raw`^\s*(\S+)\s*([^]*?)(?=${AFTER_TYPE.source})`, 'di');
const TABLE_CONSTRAINT = /^(CONSTRAINT|PRIMARY\s+KEY|FOREIGN\s+KEY|UNIQUE|CHECK|(FULLTEXT |SPATIAL )?(KEY|INDEX))\b/i;

export function unquoted(name: string): string {
  return /^[`"[']/.test(name) ? name.slice(1, -1) : name;
}

export function isTableConstraint(part: string): boolean {
  return TABLE_CONSTRAINT.test(part);
}

/** A part of a statement, from which clauses are taken that are outside of quotes and parentheses. */
class Clauses {
  #text: string;
  #outline: string;

  constructor(syntax: QuerySyntax, text: string) {
    const opaque = new RegExp(syntax.opaque, 'g');
    this.#text = /--|\/\*/.test(text) ? text.replace(opaque, (part) => (/^(--|\/\*)/.test(part) ? ' ' : part)) : text;
    const hidden = (part: string): string => '§'.repeat(part.length);
    let depth = 0;
    this.#outline = this.#text
      .replace(opaque, hidden)
      .replace(/[()]|[^()]+/g, (part) =>
        (part === '(' ? depth++ : part === ')' ? --depth : depth) > 0 ? hidden(part) : part,
      );
  }

  get rest(): string {
    return this.#text.trim();
  }

  /** Removes the first match, and gives its groups. */
  take(pattern: RegExp): (string | undefined)[] | undefined {
    const [whole, ...groups] = pattern.exec(this.#outline)?.indices ?? [];
    if (!whole) return undefined;
    const taken = groups.map((range) => range && this.#text.slice(...range));
    const cut = (text: string): string => `${text.slice(0, whole[0]).trimEnd()} ${text.slice(whole[1]).trimStart()}`;
    [this.#text, this.#outline] = [cut(this.#text), cut(this.#outline)];
    return taken;
  }

  splitAtCommas(): string[] {
    const parts = [...this.#outline.matchAll(/[^,]+/g)];
    return parts.map((part) => this.#text.slice(part.index, part.index + part[0].length).trim());
  }
}

/** The table that a CREATE TABLE declares, without its indexes. */
export function declaredTable(syntax: QuerySyntax, name: string, statement: string): Table {
  const clauses = new Clauses(syntax, statement);
  const [body = ''] = clauses.take(/^[^(]*\((§*)\)/d) ?? [];
  return { ...declaredParts(syntax, name, body), options: clauses.rest };
}

/** The same for definitions of columns and constraints, with commas between them. */
export function declaredParts(syntax: QuerySyntax, name: string, parts: string): Table {
  const table = { columns: [] as TableColumn[], primaryKey: [] as string[], foreignKeys: [] as ForeignKey[] };
  const otherParts: string[] = [];
  const namesIn = (list: string): string[] => list.split(',').map((one) => unquoted(one.trim()).toLowerCase());
  for (const part of new Clauses(syntax, parts).splitAtCommas()) {
    const clauses = new Clauses(syntax, part);
    if (isTableConstraint(part)) {
      const [keyColumns] = clauses.take(PRIMARY_KEY) ?? [];
      const [referring = ''] = clauses.take(/\bFOREIGN\s+KEY\s*\((§*)\)/di) ?? [];
      if (keyColumns) table.primaryKey.push(...namesIn(keyColumns));
      else if (/^[^,]+$/.test(referring)) table.foreignKeys.push(...takeKey(clauses, namesIn(referring)[0]!));
      else otherParts.push(part);
      continue;
    }
    const [quotedName, type] = clauses.take(NAME_AND_TYPE)!;
    const column = namesIn(quotedName!)[0]!;
    table.foreignKeys.push(...takeKey(clauses, column));
    const [fallback] = clauses.take(DEFAULT) ?? [];
    const isKey = clauses.take(PRIMARY_KEY) !== undefined;
    const [isRequired] = clauses.take(NULLABILITY) ?? [];
    if (isKey) table.primaryKey.push(column);
    if (clauses.take(/\bAS\s*\(/di)) otherParts.push(part);
    else {
      table.columns.push({
        name: column,
        type: normalisedType(type!.trim()),
        nullable: !isRequired && !isKey,
        default: /^NULL$/i.test(fallback ?? '') ? undefined : fallback,
        attributes: clauses.rest || undefined,
      });
    }
  }
  return { ...table, name, indexes: [], otherParts };
}

function takeKey(clauses: Clauses, column: string): ForeignKey[] {
  const [target, targetColumn = '', rest = ''] = clauses.take(REFERENCES) ?? [];
  if (target === undefined) return [];
  const rules = rest.trim() && ` ${rest.trim()}`;
  const onDelete = /ON DELETE (CASCADE|SET NULL)/i.exec(rules)?.[1]?.toUpperCase();
  const key = { column, targetTable: unquoted(target), targetColumn: unquoted(targetColumn.trim()).toLowerCase() };
  return [{ name: `fk_${column}`, ...key, onDelete, rules }];
}

/** The table from the catalog, with all else that its CREATE TABLE says. */
export function withDefinition(syntax: QuerySyntax, table: Table, statement: string): Table {
  const declared = declaredTable(syntax, table.name, statement);
  return {
    ...table,
    columns: table.columns.map((column) => {
      const written = named(declared.columns, column.name);
      return { ...column, default: written?.default, attributes: written?.attributes };
    }),
    foreignKeys: table.foreignKeys.map((key) => ({ ...key, rules: keyOn(declared, key.column)?.rules })),
    otherParts: declared.otherParts!,
    options: declared.options!,
  };
}

/** Replaces a column's name in SQL, but not in its texts or where it is a function's. */
export function replaceName(sql: string, column: string, replacement: string): string {
  const words = new RegExp(`'[^']*'|${NAME}(\\()?`, 'gu');
  return sql.replace(words, (word, name?: string, call?: string) =>
    name !== undefined && !call && unquoted(name).toLowerCase() === column ? replacement : word,
  );
}

export function mentions(sql: string, column: string): boolean {
  return replaceName(sql, column, '') !== sql;
}
