import { annotate } from '../../base/values/index.ts';
import type { ColumnOptions } from '../database/index.ts';
import type { EntityOptions, RelationOptions } from './model/entity-definition.ts';

type ClassDecorator = (target: unknown, context: ClassDecoratorContext) => void;
type FieldDecorator = (target: undefined, context: ClassFieldDecoratorContext) => void;

function recorder(name: string, options?: object): (target: unknown, context: DecoratorContext) => void {
  return (_target, context) => annotate(context, name, options);
}

/** Stores the class in a table, with a column or relation for each field. */
export function entity(options?: EntityOptions): ClassDecorator {
  return recorder('entity', options);
}

/** Stores the class in the columns of each entity that holds it. */
export function valueObject(): ClassDecorator {
  return recorder('valueObject');
}

/** The identity fields are unique together, and make up the entity's URL by default. */
export function identity(): FieldDecorator {
  return recorder('identity');
}

/** Makes a string field the primary key. It gets a UUID if it is left empty. */
export function identifier(): FieldDecorator {
  return recorder('identifier');
}

export function column(options: ColumnOptions): FieldDecorator {
  return recorder('column', options);
}

/** The field is not stored. */
export function transient(): FieldDecorator {
  return recorder('transient');
}

/** An integer that counts the entity's changes. Writing from an older version fails with status 409. */
export function version(): FieldDecorator {
  return recorder('version');
}

export function manyToOne(options?: Pick<RelationOptions, 'cascade' | 'onDelete'>): FieldDecorator {
  return recorder('manyToOne', options);
}

export function oneToOne(options?: Omit<RelationOptions, 'orderBy' | 'joinTable'>): FieldDecorator {
  return recorder('oneToOne', options);
}

export function oneToMany(options?: Omit<RelationOptions, 'onDelete'>): FieldDecorator {
  return recorder('oneToMany', options);
}

export function manyToMany(options?: RelationOptions): FieldDecorator {
  return recorder('manyToMany', options);
}
