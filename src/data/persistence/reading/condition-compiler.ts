import { didYouMean } from '../../../base/errors/index.ts';
import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import { describeValue } from '../../../php/index.ts';
import { databaseError, replaceInSql, type SqlValue } from '../../database/index.ts';
import type { Constraint } from '../constraint.ts';
import type { EntityCatalog } from '../model/entity-catalog.ts';
import { identifierColumnOf, type Embedded, type Field, type Property, type Relation } from '../model/entity-model.ts';
import type { QueryFilters } from '../query-filters.ts';
import { joinConditions, type Source, type StatementBuilder } from './statement-builder.ts';
import { compareText } from './text-comparison.ts';

type Comparison = Extract<Constraint, { kind: 'comparison' }>;
type Leaf = (source: Source, property: Property) => string;

const [TRUE, FALSE] = ['1 = 1', '1 = 0'];
const MAX_PATH_LENGTH = 16;
const IDENTIFIER = /^(__identity|persistence_object_identifier)$/i;

/** Turns constraints into SQL. A path joins through a relation to one entity, and asks EXISTS through a collection. */
export class ConditionCompiler {
  constructor(
    private readonly sql: StatementBuilder,
    private readonly catalog: EntityCatalog,
    private readonly filters: QueryFilters,
  ) {}

  compile(source: Source, constraint: Constraint): string {
    switch (constraint.kind) {
      case 'and':
      case 'or': {
        const parts = constraint.constraints.map((part) => this.compile(source, part));
        if (parts.length === 0) return constraint.kind === 'and' ? TRUE : FALSE;
        return joinConditions(parts, constraint.kind === 'and' ? 'AND' : 'OR');
      }
      case 'not':
        return `NOT (${this.compile(source, constraint.constraint)})`;
      case 'sql':
        return `(${this.#rawSql(source, constraint.sql, constraint.parameters)})`;
      case 'comparison':
        return this.#follow(source, constraint.path, (end, property) => this.#compare(end, property, constraint));
      case 'in':
        return this.#follow(source, constraint.path, (end, property) => this.#isIn(end, property, constraint.operands));
      case 'contains':
      case 'isEmpty':
        return this.#follow(source, constraint.path, (end, property) => {
          if (property.kind !== 'relation')
            refuse(`"${constraint.path}" is no relation, which ${constraint.kind} needs.`);
          return this.#isIn(end, property, [constraint.kind === 'contains' ? constraint.operand : null]);
        });
      default:
        return refuse('A constraint was expected.');
    }
  }

  /** The one column that a path leads to. */
  expression(source: Source, path: string): string {
    const leaf: Leaf = (end, property) => {
      if (property.kind === 'field') return this.sql.column(end, property.column);
      if (property.kind === 'embedded' || property.isToMany) refuse(`"${path}" is not a single value.`);
      return this.sql.identifier(this.#join(end, property));
    };
    return this.#follow(source, path, leaf, false);
  }

  /** What a row must meet to be of the source's class and not hidden. */
  visibility(source: Source): string[] {
    const { model } = source;
    const { discriminator } = model.hierarchy;
    const isOneOf = (values: string[]): string =>
      values.length === 0 ? FALSE : `${this.sql.column(source, discriminator!)} IN ${this.sql.bindList(values)}`;
    if (!source.isFiltered || !this.filters.restrict(model)) {
      return model.parent ? [isOneOf(model.concreteModels.map((concrete) => concrete.discriminatorValue))] : [];
    }
    const alternatives = model.concreteModels.map((concrete) => {
      const constraint = this.filters.constraintFor(concrete);
      const unfiltered = { ...source, model: concrete, joined: new Map(), isFiltered: false };
      const condition = constraint ? this.compile(unfiltered, constraint) : TRUE;
      return discriminator ? `${isOneOf([concrete.discriminatorValue])} AND ${condition}` : condition;
    });
    return [`(${alternatives.join(' OR ')})`];
  }

  #follow(start: Source, path: string, leaf: Leaf, mayPassCollections = true): string {
    const names = path.split('.');
    if (names.length > MAX_PATH_LENGTH) refuse(`A path has more than ${MAX_PATH_LENGTH} parts.`);
    let source = start;
    let property: Property | undefined;
    for (const [index, name] of names.entries()) {
      if (property?.kind === 'relation' && property.isToMany) {
        if (!mayPassCollections) refuse(`"${path}" leads through a collection, so it is not a single value.`);
        return this.#exists(source, property, (member) => this.#follow(member, names.slice(index).join('.'), leaf));
      }
      if (property?.kind === 'relation') source = this.#join(source, property);
      property = propertyNamed(name, source, property, path);
    }
    return leaf(source, property!);
  }

  #compare(source: Source, property: Property, comparison: Comparison): string {
    const { operator, operand, path } = comparison;
    if (operand === undefined) refuse(`"${path}" is compared with undefined.`, 'Use null to find empty values.');
    if (property.kind !== 'field' || operand === null) {
      if (operator !== '=') refuse(`"${path}" cannot be compared with ${operator} to this value.`);
      return this.#isIn(source, property, [operand]);
    }
    const { codec, definition } = property.column;
    const column = this.sql.column(source, property.column);
    const isText = definition.type === 'string' || definition.type === 'text';
    if (operator === 'like' || (comparison.ignoreCase && isText)) {
      if (!/^(string|number|bigint)$/.test(typeof operand))
        refuse(`"${path}" is compared with ${describeValue(operand)}, and not with text.`);
      return compareText(this.sql, isText ? column : `CONCAT(${column})`, comparison);
    }
    if (!/^(=|[<>]=?)$/.test(operator)) refuse(`The operator "${operator}" is unknown.`);
    const { value, side, isStoredAs } = codec.operandOf(operand);
    if (operator === '=') {
      if (value === null) return `${column} IS NULL`;
      return side === 0 || isStoredAs ? `${this.#comparable(source, property)} = ${this.sql.bind(value)}` : FALSE;
    }
    // The column cannot hold the operand, so it is compared with the nearest value that it can.
    const includesNearest = operator.startsWith('<') === side > 0;
    const exact = side === 0 ? operator : `${operator[0]}${includesNearest ? '=' : ''}`;
    return `${column} ${exact} ${this.sql.bind(value)}`;
  }

  #isIn(source: Source, property: Property, operands: readonly unknown[]): string {
    if (operands.includes(undefined))
      refuse(`"${property.name}" is compared with undefined.`, 'Use null to find empty values.');
    if (property.kind === 'embedded') {
      const equals = (value: unknown): string => {
        const fields = fieldsOfOperand(property, value);
        return (
          property.properties.map((inner) => this.#isIn(source, inner, [fields[inner.name] ?? null])).join(' AND ') ||
          FALSE
        );
      };
      return operands.length === 0 ? FALSE : joinConditions(operands.map(equals), 'OR');
    }
    const possible = operands.flatMap((operand) => this.#storedFormsOf(property, operand));
    const values = possible.filter((value) => value !== null);
    const hasNull = values.length < possible.length;
    const isAmong = (column: string): string => `${column} IN ${this.sql.bindList(values)}`;
    const holder = property.kind === 'field' ? property : property.storage.kind === 'column' && property.storage;
    const conditions: string[] = [];
    if (holder) {
      if (values.length > 0) conditions.push(isAmong(this.#comparable(source, holder)));
      if (hasNull) conditions.push(`${this.sql.column(source, holder.column)} IS NULL`);
    } else if (property.kind === 'relation') {
      if (values.length > 0)
        conditions.push(this.#exists(source, property, (one) => isAmong(this.sql.identifier(one))));
      if (hasNull) conditions.push(`NOT ${this.#exists(source, property, () => TRUE)}`);
    }
    return `(${conditions.join(' OR ') || FALSE})`;
  }

  /** None for an operand that no row can have. */
  #storedFormsOf(property: Field | Relation, operand: unknown): SqlValue[] {
    if (operand === null) return [null];
    if (property.kind === 'field') {
      const { value, side, isStoredAs } = property.column.codec.operandOf(operand);
      return side === 0 || isStoredAs ? [value] : [];
    }
    if (typeof operand === 'string') return [operand];
    const { model, identifier } = this.catalog.stateOf(operand as object);
    if (model.hierarchy === property.target.hierarchy) return [identifier];
    return refuse(`${property.description} is compared with a ${model.objectName}, which it cannot hold.`);
  }

  /** PostgreSQL has no equality for JSON. */
  #comparable(source: Source, { column }: Pick<Field, 'column'>): string {
    const name = this.sql.column(source, column);
    return column.definition.type === 'json' ? this.sql.database.dialect.syntax.castToText(name) : name;
  }

  #exists(owner: Source, relation: Relation, condition: (member: Source) => string): string {
    const member = this.sql.source(relation.target, owner.isFiltered);
    const conditions = [this.#link(owner, relation, member), ...this.visibility(member), condition(member)];
    return `EXISTS (SELECT 1 FROM ${this.sql.from(member)} WHERE ${conditions.join(' AND ')})`;
  }

  #join(owner: Source, relation: Relation): Source {
    let target = owner.joined.get(relation);
    if (target) return target;
    owner.joined.set(relation, (target = this.sql.source(relation.target, owner.isFiltered, owner.joins)));
    const conditions = [this.#link(owner, relation, target)];
    if (owner.isFiltered && this.filters.restrict(relation.target)) {
      // A filter may need joins of its own, which an ON clause has no room for.
      const twin = this.sql.source(relation.target, true);
      const isVisible = [`${this.sql.identifier(twin)} = ${this.sql.identifier(target)}`, ...this.visibility(twin)];
      conditions.push(`EXISTS (SELECT 1 FROM ${this.sql.from(twin)} WHERE ${isVisible.join(' AND ')})`);
    }
    this.sql.leftJoin(target, conditions.join(' AND '));
    return target;
  }

  #link(owner: Source, { storage }: Relation, target: Source): string {
    const { sql } = this;
    if (storage.kind === 'column') return `${sql.identifier(target)} = ${sql.column(owner, storage.column)}`;
    if (storage.kind === 'inverseColumn') return `${sql.column(target, storage.column)} = ${sql.identifier(owner)}`;
    const alias = sql.alias();
    const quote = (name: string): string => sql.database.quote(name);
    const links = `${quote(storage.table)} ${alias} WHERE ${alias}.${quote(storage.ownerColumn)} = ${sql.identifier(owner)}`;
    return `${sql.identifier(target)} IN (SELECT ${alias}.${quote(storage.targetColumn)} FROM ${links})`;
  }

  #rawSql(source: Source, text: string, parameters: readonly unknown[]): string {
    const { database } = this.sql;
    const values = database.toSqlValues(parameters);
    let count = 0;
    const condition = replaceInSql(database.dialect.syntax, text, /\?\??|\{[\w.]+\}/, (mark) => {
      if (mark === '?') return this.sql.bind(values[count++] ?? null);
      return mark === '??' ? mark : this.expression(source, mark.slice(1, -1));
    });
    if (count !== values.length) refuse(`"${text}" has ${count} placeholders, but ${values.length} parameters.`);
    return condition;
  }
}

function propertyNamed(name: string, { model }: Source, outer: Property | undefined, path: string): Property {
  if (outer === undefined || outer.kind === 'relation') {
    if (IDENTIFIER.test(name)) return { kind: 'field', name, column: identifierColumnOf(model) };
    const hint = (): string | undefined => didYouMean(name, model.propertyNames);
    return model.properties.get(name) ?? refuse(`${model.objectName} has no stored property "${name}".`, hint());
  }
  const inner = outer.kind === 'embedded' ? outer.properties.find((property) => property.name === name) : undefined;
  return inner ?? refuse(`In the path "${path}", "${outer.name}" has no stored property "${name}".`);
}

/** Anything else would have none of the value object's fields, and so match the entities that have no such object. */
function fieldsOfOperand({ name, definition, properties }: Embedded, operand: unknown): Dictionary {
  if (operand === null) return {};
  const isAlike = isPlainObject(operand) && properties.some((inner) => operand[inner.name] !== undefined);
  if (isAlike || operand instanceof definition.embeds) return operand as Dictionary;
  const hint = `Give a ${definition.embeds.name}, or name one of its fields: "${name}.${properties[0]?.name}".`;
  return refuse(`"${name}" is a value object, but is compared with ${describeValue(operand)}.`, hint);
}

function refuse(reason: string, hint?: string): never {
  throw databaseError('QUERY_INVALID', reason, { hint });
}
