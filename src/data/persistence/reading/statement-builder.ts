import { databaseError, MAX_PARAMETERS, type Database, type SqlValue } from '../../database/index.ts';
import { identifierColumnOf, type Column, type EntityModel, type Relation } from '../model/entity-model.ts';

const LONGEST_PADDED_LIST = 1024;
const LONGEST_CHAIN = 64;

export interface Statement {
  readonly sql: string;
  readonly parameters: readonly SqlValue[];
}

/** An entity's tables within a statement. */
export interface Source {
  readonly model: EntityModel;
  readonly alias: string;
  /** The joins of the FROM clause that it is in. */
  readonly joins: string[];
  readonly joined: Map<Relation, Source>;
  /** Whether query filters apply to the entities that are reached from it. */
  readonly isFiltered: boolean;
}

/** Hands out aliases and placeholders, so that the parts of a statement can be written in any order. */
export class StatementBuilder {
  readonly #values: SqlValue[] = [];
  #aliasCount = 0;

  constructor(readonly database: Database) {}

  bind(value: SqlValue): string {
    return `\0${this.#values.push(value) - 1}\0`;
  }

  /** Pads the list to a power of two, so that lists of any length share a few prepared statements. */
  bindList(values: readonly SqlValue[]): string {
    const isLong = values.length > LONGEST_PADDED_LIST;
    if (isLong && values.length <= MAX_PARAMETERS) {
      const packed = this.database.dialect.syntax.packList?.(values, (value) => this.bind(value));
      if (packed) return packed;
    }
    const marks = values.map((value) => this.bind(value));
    const length = isLong ? marks.length : 2 ** Math.ceil(Math.log2(marks.length));
    while (marks.length < length) marks.push(marks[0]!);
    return `(${marks.join(', ')})`;
  }

  finish(text: string): Statement {
    const parameters: SqlValue[] = [];
    const parts = text.split('\0');
    for (let index = 1; index < parts.length; index += 2) {
      parameters.push(this.#values[Number(parts[index])]!);
      parts[index] = '?';
    }
    if (parameters.length <= MAX_PARAMETERS) return { sql: parts.join(''), parameters };
    throw databaseError('QUERY_INVALID', `A query has more than ${MAX_PARAMETERS} values.`, { status: 400 });
  }

  alias(): string {
    return `t${this.#aliasCount++}`;
  }

  source(model: EntityModel, isFiltered: boolean, joins: string[] = []): Source {
    return { model, alias: this.alias(), joins, joined: new Map(), isFiltered };
  }

  column(source: Source, column: Column): string {
    return `${this.#aliasOf(source, column.table)}.${this.database.quote(column.name)}`;
  }

  identifier(source: Source): string {
    return this.column(source, identifierColumnOf(source.model));
  }

  /** All columns of the hierarchy, in the order of its rows. */
  row(source: Source): string {
    const columns = source.model.hierarchy.columns.map((column) => {
      const sql = this.column(source, column);
      if (column.definition.type !== 'bigint') return sql;
      // As text, because no driver's numbers hold 64 bits.
      return this.database.dialect.syntax.castToText(sql);
    });
    return columns.join(', ');
  }

  /** Write this last: constraints and orderings add joins. */
  from(source: Source): string {
    return [this.#tables(source), ...source.joins].join(' ');
  }

  leftJoin(source: Source, condition: string): void {
    const tables = this.#tables(source);
    source.joins.push(
      `LEFT JOIN ${subclassTablesOf(source.model).length > 0 ? `(${tables})` : tables} ON ${condition}`,
    );
  }

  #tables(source: Source): string {
    const { name, table } = identifierColumnOf(source.model);
    const joins = subclassTablesOf(source.model).map((subclassTable) => {
      const alias = this.#aliasOf(source, subclassTable);
      const condition = `${alias}.${this.database.quote(name)} = ${this.identifier(source)}`;
      return ` LEFT JOIN ${this.database.quote(subclassTable)} ${alias} ON ${condition}`;
    });
    return `${this.database.quote(table)} ${source.alias}${joins.join('')}`;
  }

  #aliasOf({ model, alias }: Source, table: string): string {
    return table === model.tables[0] ? alias : `${alias}_${subclassTablesOf(model).indexOf(table)}`;
  }
}

/** Each link of a chain is a level of the engine's expression tree, so a long one is written in groups. */
export function joinConditions(conditions: readonly string[], operator: 'AND' | 'OR'): string {
  if (conditions.length <= LONGEST_CHAIN) return `(${conditions.join(` ${operator} `)})`;
  const groups: string[] = [];
  for (let start = 0; start < conditions.length; start += LONGEST_CHAIN) {
    groups.push(joinConditions(conditions.slice(start, start + LONGEST_CHAIN), operator));
  }
  return joinConditions(groups, operator);
}

function subclassTablesOf({ hierarchy }: EntityModel): string[] {
  return hierarchy.models.filter((model) => model.tables.length > 1).map((model) => model.tables.at(-1)!);
}
