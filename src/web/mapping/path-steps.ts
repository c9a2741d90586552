import { isCollection, valuesOf } from '../../php/index.ts';
import { readPath } from '../../fluid/index.ts';
import type { PersistenceManager } from '../../data/persistence/index.ts';
import { FAILED, type Entry, type MappingStep } from './mapping-step.ts';

/** A property that is allowed only on the way to others, as `customer` is by `customer.email`. */
interface PathStep {
  readonly owner: MappingStep;
  readonly name: string;
}

const INDEX = /^\d+$/;

/** Keeps input from putting another entity in the place of one that a property path only leads through. */
export class PathSteps {
  /** What the stored entity at a place holds in those of its properties that are steps. */
  readonly #held = new WeakMap<MappingStep, Map<string, Set<unknown>>>();

  constructor(private readonly persistence: PersistenceManager) {}

  /** Call it before the entries of a stored entity are converted. It may load relations. */
  noteHeld(entity: object, entries: readonly Entry[], step: MappingStep): Promise<void> | undefined {
    const names = entries.map(([name]) => name).filter((name) => step.configuration.isStep(name));
    return names.length === 0 ? undefined : this.#read(entity, names, step);
  }

  /** Refuses a stored entity that input has named at a step, unless it belongs there. */
  admit(entity: object, step: MappingStep): object {
    const pathStep = pathStepOf(step);
    if (pathStep === undefined) return entity;
    const { owner, name } = pathStep;
    const held = this.#held.get(owner)?.get(name);
    // A new owner holds nothing that could be replaced.
    const isOpen = step.configuration.modifiesAnyEntity && !owner.configuration.isStepOfFormAlone(name);
    if (isOpen && held === undefined) return entity;
    const shownAs = step.configuration.shownAs(this.persistence.identifierOf(entity)!);
    const isHeld = held?.has(entity) ?? shownAs === 'held';
    if (isHeld || shownAs === 'given') return entity;
    throw notReplaceable(step, name);
  }

  /** What to write to a stored entity. A form takes nothing away from a step: no entity, and no item of a list. */
  withKept(converted: readonly Entry[], step: MappingStep): readonly Entry[] {
    const heldByName = this.#held.get(step);
    if (heldByName === undefined) return converted;
    return converted.map(([name, value]): Entry => {
      const held = [...(heldByName.get(name) ?? [])];
      const holdsEntities = held.some((item) => this.persistence.identifierOf(item) !== undefined);
      if (value === FAILED || !holdsEntities || !step.configuration.isStepOfFormAlone(name)) return [name, value];
      if (value == null) throw notReplaceable(step.child(name), name);
      const keepsOthers = Array.isArray(value) && step.configuration.lookUp(name)?.keepsOtherItems;
      return [name, keepsOthers ? [...new Set([...held, ...(value as unknown[])])] : value];
    });
  }

  async #read(entity: object, names: readonly string[], step: MappingStep): Promise<void> {
    const held = new Map<string, Set<unknown>>();
    for (const name of names) {
      const value = await readPath(entity, name);
      const isList = isCollection(value) && this.persistence.identifierOf(value) === undefined;
      if (value !== undefined) held.set(name, new Set(isList ? valuesOf(value) : [value]));
    }
    this.#held.set(step, held);
  }
}

/** The items of a list belong to the list's step, unless they have fields of their own. */
function pathStepOf({ origin }: MappingStep): PathStep | undefined {
  if (origin === undefined) return undefined;
  const { parent: owner, name } = origin;
  if (owner.configuration.allowsReplacing(name)) return undefined;
  return owner.configuration.isStep(name) && !INDEX.test(name) ? { owner, name } : pathStepOf(owner);
}

function notReplaceable(step: MappingStep, name: string): Error {
  return step.notAllowed(
    'may not be replaced',
    `Give the form a field for "${name}" itself, or call allowProperties().`,
  );
}
