// An entity is changed in place, but a value within it is made anew. These keep what the input says nothing about.
import { isDeepStrictEqual } from 'node:util';
import { annotationsOf, isPlainObject, type Class, type Dictionary } from '../../../base/values/index.ts';
import type { PropertyFact } from '../../../core/reflection/index.ts';
import type { Entry, MappingStep } from '../mapping-step.ts';
import { editedValueAt, intoPlace } from './stored-input.ts';

/** The edited instance of a class that input gives only some members of. */
export class EditedInstance {
  private constructor(
    private readonly instance: Dictionary,
    private readonly isKept: (name: string) => boolean,
  ) {}

  static at(step: MappingStep, type: Class | undefined, given: readonly Entry[]): EditedInstance | undefined {
    const edited = editedValueAt(step);
    if (type === undefined || edited?.value.constructor !== type) return undefined;
    const isGiven = (name: string): boolean => given.some(([givenName]) => givenName === name);
    return new EditedInstance(edited.value as Dictionary, (name) => !isGiven(name) && edited.keepsOmitted(name));
  }

  /** The constructor's arguments that input leaves out. */
  keptArguments(parameters: readonly PropertyFact[]): Entry[] {
    return this.#argumentsFor(parameters).filter(([name]) => this.isKept(name));
  }

  /** Copies the fields that were set after construction. One that the constructor derives stays as derived anew. */
  carryFieldsTo(object: object, parameters: readonly PropertyFact[], construct: (values: Entry[]) => object): void {
    const { instance } = this;
    const earlierArguments = this.#argumentsFor(parameters);
    // Any field may come from an argument that the instance does not show.
    if (earlierArguments.length < parameters.length) return;
    const skipped = [...parameters.map(({ name }) => name), ...transientFieldsOf(object)];
    const names = Object.keys(instance).filter((name) => !skipped.includes(name) && this.isKept(name));
    const asConstructed = names.length > 0 ? unlessRefused(() => construct(earlierArguments)) : undefined;
    for (const name of names) {
      const isDerived = asConstructed && isDeepStrictEqual((asConstructed as Dictionary)[name], instance[name]);
      if (!isDerived) Reflect.set(object, name, instance[name]);
    }
  }

  #argumentsFor(parameters: readonly PropertyFact[]): Entry[] {
    return parameters.filter(({ name }) => name in this.instance).map(({ name }) => [name, this.instance[name]]);
  }
}

/** The properties of the edited plain object that input leaves out. */
export function keptProperties(
  properties: readonly PropertyFact[],
  given: readonly Entry[],
  step: MappingStep,
): Entry[] {
  const edited = editedValueAt(step);
  if (!edited || !isPlainObject(edited.value)) return [];
  const { value, keepsOmitted } = edited;
  const isOtherVariant = properties.some(({ name, type }) => type.kind === 'literal' && value[name] !== type.value);
  const givenNames = new Set(given.map(([name]) => name));
  return isOtherVariant ? [] : Object.entries(value).filter(([name]) => !givenNames.has(name) && keepsOmitted(name));
}

/** Input takes a key out of a record or map by leaving it out, but only one that it may write. */
export function withKeptKeys(given: Entry[], step: MappingStep): Entry[] {
  const { configuration } = step;
  const value = editedValueAt(step)?.value;
  if (value === undefined || !configuration.namesProperties) return given;
  const entries = value instanceof Map ? ([...value] as Entry[]) : Object.entries(value);
  const givenKeys = new Set(given.map(([key]) => key));
  const kept = entries.filter(([key]) => !givenKeys.has(key) && configuration.decide(String(key)) !== 'map');
  return inEditedOrder([...given, ...kept], step);
}

/** Where a form has fields for single items of a list, the others stay in their places. */
export function withKeptItems(items: unknown[], names: readonly string[] | undefined, step: MappingStep): unknown[] {
  const { configuration } = step;
  const list = editedValueAt(step)?.value;
  if (configuration.expects('optionOrder')) return inOrderOf(list, items);
  if (!Array.isArray(list) || items.length === 0) return items;
  const given = new Map(items.map((item, index) => [names?.[index] ?? String(index), item]));
  if (![...given.keys()].every((name) => configuration.lists(name))) return items;
  const stored = list.flatMap((item, index): unknown[] => {
    const name = String(index);
    if (!configuration.lists(name)) return [item];
    const replacement = given.get(name);
    return given.delete(name) ? [replacement] : [];
  });
  return [...stored, ...given.values()];
}

/** Where no type says what a value is, a form's input has the shape of the value that it edits. */
export function convertUnknown(source: unknown, step: MappingStep): unknown {
  const edited = isData(source) ? editedValueAt(step) : undefined;
  if (!edited?.isForm || !isData(edited.value)) return source;
  const names = Object.keys(source as object);
  const items = names.map((name) =>
    intoPlace(convertUnknown, step, name)((source as Dictionary)[name], step.child(name)),
  );
  const isList = Array.isArray(edited.value) && names.every((name) => /^\d+$/.test(name));
  if (isList) return withKeptItems(items, names, step);
  const entries = names.map((name, index): Entry => [name, items[index]]);
  return Object.fromEntries(withKeptKeys(entries, step));
}

function isData(value: unknown): boolean {
  return isPlainObject(value) || Array.isArray(value);
}

/** In the order of the edited value, since the same JSON with its keys in another order would count as a change. */
export function inEditedOrder(entries: Entry[], step: MappingStep): Entry[] {
  const value = editedValueAt(step)?.value;
  if (value === undefined) return entries;
  const keys = value instanceof Map ? [...value.keys()] : Object.keys(value);
  const positions = new Map(keys.map((key, position) => [String(key), position]));
  const positionOf = ([name]: Entry): number => positions.get(String(name)) ?? keys.length;
  return entries.toSorted((one, other) => positionOf(one) - positionOf(other));
}

/** The same choice as before stays in its order. */
function inOrderOf(list: unknown, items: unknown[]): unknown[] {
  if (!Array.isArray(list) && !(list instanceof Set)) return items;
  const earlier = [...(list as Iterable<unknown>)];
  return isDeepStrictEqual(new Set(earlier), new Set(items)) ? earlier : items;
}

function transientFieldsOf(object: object): unknown[] {
  return annotationsOf(object.constructor as Class, 'transient').map(({ member }) => member);
}

/** A constructor may check its arguments, which an old row need not satisfy. */
function unlessRefused(construct: () => object): object | undefined {
  try {
    return construct();
  } catch {
    return undefined;
  }
}
