import { join } from 'node:path';
import { annotationsOf } from '../../base/values/index.ts';
import type { Package } from '../../core/packages/index.ts';
import {
  choicesOf,
  isNullable,
  withoutNull,
  type ClassFact,
  type FieldFact,
  type Reflection,
  type TypeFact,
} from '../../core/reflection/index.ts';
import { DEFAULT_FIELDS, type FieldKind } from './model-files.ts';

export interface ClassReference {
  readonly name: string;
  readonly file: string;
}

export interface FormField {
  readonly name: string;
  readonly kind: FieldKind | 'choice';
  readonly isOptional?: boolean;
  readonly choices?: readonly string[];
  readonly related?: { readonly name: string; readonly repository: ClassReference; readonly titleField?: string };
}

/** What a controller creates, reads, updates and deletes. */
export interface CrudSubject {
  readonly model: ClassReference;
  readonly repository: ClassReference;
  readonly fields: readonly FormField[];
  /** The public fields for which there is no fitting input. */
  readonly leftOut: readonly string[];
  /** Whether `new Model()` works, so that the empty form can show the defaults. */
  readonly hasDefaults: boolean;
}

const SIMPLE_KINDS: Partial<Record<TypeFact['kind'], FieldKind>> = {
  string: 'string',
  integer: 'integer',
  number: 'float',
  boolean: 'boolean',
  date: 'date',
};

/** A model that is still to be written, with the default fields. */
export function plannedSubject({ classesPath }: Package, name: string): CrudSubject {
  return {
    model: { name, file: join(classesPath, `Domain/Model/${name}.ts`) },
    repository: { name: `${name}Repository`, file: join(classesPath, `Domain/Repository/${name}Repository.ts`) },
    fields: DEFAULT_FIELDS,
    leftOut: [],
    hasDefaults: true,
  };
}

export function reflectedSubject(reflection: Reflection, owner: Package, model: ClassFact): CrudSubject {
  const { objectName } = model;
  const type = reflection.classOf(objectName)!;
  const marked = (annotation: string, { name }: FieldFact): { type?: string }[] =>
    annotationsOf<{ type?: string } | undefined>(type, annotation).flatMap(({ member, options }) =>
      member === name ? (options ?? {}) : [],
    );
  const editable = reflection
    .fieldsOf(objectName)
    .filter((field) => field.visibility === 'public' && !field.readonly)
    .filter(
      (field) => !['transient', 'version', 'identifier', 'inject'].some((name) => marked(name, field).length > 0),
    );
  const fields = editable.flatMap((field): FormField | [] => {
    if (marked('column', field).some((options) => options.type === 'text')) return { name: field.name, kind: 'text' };
    return (marked('oneToMany', field).length === 0 && formFieldOf(reflection, field)) || [];
  });
  const reference = referenceTo(model);
  return {
    model: reference,
    repository: repositoryOf(reflection, objectName) ?? plannedSubject(owner, reference.name).repository,
    fields,
    leftOut: editable.map(({ name }) => name).filter((name) => !fields.some((field) => field.name === name)),
    hasDefaults: reflection.constructorParametersOf(objectName).every(({ optional }) => optional),
  };
}

function formFieldOf(reflection: Reflection, { name, type: declared, optional }: FieldFact): FormField | undefined {
  const type = withoutNull(declared);
  const isOptional = optional || isNullable(declared);
  const simple = SIMPLE_KINDS[type.kind];
  if (simple) return { name, kind: simple, isOptional };
  const choices = choicesOf(type)?.map(String);
  if (choices?.every((choice) => /^[\w-]+$/.test(choice))) return { name, kind: 'choice', isOptional, choices };
  if (type.kind !== 'named') return undefined;
  const isMany = type.name === 'Millrace\\Collection';
  const target = isMany ? type.typeArguments[0] : type;
  const repository = target?.kind === 'named' && repositoryOf(reflection, target.name);
  if (!repository) return undefined;
  const titleField = reflection
    .fieldsOf(target.name)
    .find((field) => field.visibility === 'public' && field.type.kind === 'string')?.name;
  const related = { name: referenceTo(reflection.factsOf(target.name)!).name, repository, titleField };
  return { name, kind: isMany ? 'many' : 'one', isOptional, related };
}

function repositoryOf(reflection: Reflection, modelName: string): ClassReference | undefined {
  const found = reflection.implementationsOf('Millrace\\Repository').find(({ objectName }) => {
    const [entity] = reflection.supertypeOf(objectName, 'Millrace\\Repository')?.typeArguments ?? [];
    return entity?.kind === 'named' && entity.name === modelName;
  });
  return found && referenceTo(found);
}

function referenceTo({ objectName, file }: ClassFact): ClassReference {
  return { name: objectName.replace(/^.*\\/, ''), file };
}
