import { asWarning, type Problem } from '../../../base/errors/index.ts';
import { annotationsOf, type Class } from '../../../base/values/index.ts';
import type { ClassFact, FieldFact, Reflection } from '../../../core/reflection/index.ts';
import { persistenceError } from '../errors.ts';

export const NOT_STORED = ['transient', 'inject', 'injectConfiguration'];
export const RELATIONS = ['manyToOne', 'oneToOne', 'oneToMany', 'manyToMany'] as const;

const STORED = ['column', 'identity', ...RELATIONS];

export function isMarkedAsStored(owner: Class, field: FieldFact): boolean {
  return isMarkedWith(STORED, owner, field);
}

/** A mixin serves classes of every kind, so a field that only it declares is stored if a decorator says so. */
export function isUnmarkedMixinField(owner: Class, field: FieldFact, reflection: Reflection): boolean {
  if (field.mixin === undefined || isMarkedWith([...STORED, 'version', 'identifier'], owner, field)) return false;
  const declared = reflection.ancestryOf(owner).flatMap(({ fields }) => fields);
  return !declared.some(({ name, mixin }) => name === field.name && mixin === undefined);
}

/** The fields of entities and value objects that would be lost without anyone having said so. */
export function unstoredFieldProblems(reflection: Reflection): Problem[] {
  const types = [...reflection.classesAnnotatedWith('entity'), ...reflection.classesAnnotatedWith('valueObject')];
  return types.flatMap((type) => {
    const { objectName, file, line } = reflection.factsOf(type)!;
    const warn = (reason: string, hint: string): Problem => {
      const subject = { kind: 'class', name: objectName } as const;
      return asWarning(
        persistenceError('ENTITY_FIELD_UNSTORED', `${objectName} ${reason}`, { file, line, subject, hint }),
      );
    };
    const unmarked = reflection
      .fieldsOf(type)
      .filter((field) => field.kind === 'field' && !field.name.startsWith('#') && !field.isFunction)
      .filter((field) => isUnmarkedMixinField(type, field, reflection) && !isMarkedWith(NOT_STORED, type, field));
    return [
      ...unmarked.map(({ name, mixin }) =>
        warn(`does not store the field "${name}" of the mixin ${mixin}.`, 'Mark it with @column() or @transient().'),
      ),
      ...unseenBasesOf(reflection.ancestryOf(type), reflection).map((base) =>
        warn(
          `extends ${base}, whose fields can't be seen and are not stored.`,
          'Declare those that are to be stored in the class itself, or move their class under Classes/.',
        ),
      ),
    ];
  });
}

function unseenBasesOf(ancestry: readonly ClassFact[], reflection: Reflection): string[] {
  const mixins = ancestry.flatMap(({ unseenMixins = [] }) => unseenMixins.map((name) => `the mixin ${name}`));
  const root = ancestry.at(-1)!.extends?.name;
  const isUnseen = root !== undefined && !root.startsWith('Millrace\\') && !reflection.factsOf(root);
  return isUnseen ? [...mixins, root] : mixins;
}

function isMarkedWith(decorators: readonly string[], owner: Class, field: FieldFact): boolean {
  return annotationsOf(owner).some(({ name, member }) => member === field.name && decorators.includes(name));
}
