import { andThen, forEachInTurn, type MaybePromise } from '../../base/async/index.ts';
import type { Class } from '../../base/values/index.ts';
import { NOT_LOADED, type Descend, type EntityAccess, type GroupedCheck } from './check.ts';
import type { ValidationMetadata } from './validation-metadata.ts';
import type { ValidationResult } from './validation-result.ts';
import { itemsOf } from './validators/structures.ts';

/** One validation of an object graph. It visits each object once, by its shortest path, and loads nothing. */
export class ValidationWalk {
  readonly #seen = new Set<object>();
  readonly #queue: [value: object, result: ValidationResult][] = [];

  /** @param follows Whether an object that the walk comes across is validated. */
  constructor(
    private readonly metadata: ValidationMetadata,
    private readonly entities: EntityAccess,
    private readonly groups: readonly string[],
    private readonly follows: (object: object) => boolean = () => true,
  ) {}

  /** Notes a value whose objects `finish` is to validate. */
  readonly descend: Descend = (value, result) => {
    const content = this.entities.contentOf(value);
    if (typeof content !== 'object' || content === null || this.#seen.has(content) || !this.follows(content)) return;
    this.#seen.add(content);
    this.#queue.push([content, result]);
  };

  /** Runs the checks that belong to this walk's groups. A value that could not be mapped has its error already. */
  check(value: unknown, checks: readonly GroupedCheck[], result: ValidationResult): MaybePromise<void> {
    const content = this.entities.contentOf(value);
    if (content === NOT_LOADED || result.isCutShort || result.isUnmapped) return undefined;
    return forEachInTurn(checks, ({ check, groups }) =>
      (groups?.some((group) => this.groups.includes(group)) ?? true) ? check(content, result, this.descend) : undefined,
    );
  }

  finish(): MaybePromise<void> {
    return forEachInTurn(this.#queue, ([value, result]) => this.#visit(value, result));
  }

  #visit(object: object, result: ValidationResult): MaybePromise<void> {
    if (result.isCutShort) return undefined;
    const items = itemsOf(object);
    if (items) {
      for (const [name, item] of items) if (typeof item === 'object') this.descend(item, result.forProperty(name));
      return undefined;
    }
    const { properties, checks } = this.metadata.rulesOf(Object.getPrototypeOf(object).constructor as Class);
    const checked = forEachInTurn(properties, (property) => {
      const value = property.read(object);
      const propertyResult = result.forProperty(property.name);
      if (property.descends) this.descend(value, propertyResult);
      return this.check(value, property.checks, propertyResult);
    });
    return checks.length === 0 ? checked : andThen(checked, () => this.check(object, checks, result));
  }
}
