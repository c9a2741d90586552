import { missing, type Attempt } from '../../../base/errors/index.ts';
import { andThen, forEachInTurn, isThenable, type MaybePromise } from '../../../base/async/index.ts';
import { ExecutionSlot } from '../../../base/execution/index.ts';
import { conditionProperty } from '../../../core/aop/index.ts';
import type { Constraint, EntityModel, EntityType, QueryFilter } from '../../../data/persistence/index.ts';
import type { Account } from '../accounts/account.ts';
import type { SecurityContext } from '../security-context.ts';
import { conditionFor, isGlobalPath, not, type EntityCondition } from './entity-conditions.ts';
import { leavesOf, matcherFault, parseEntityMatcher, readingMatcherOf } from './entity-matcher.ts';
import type { PolicyService, RoleSet } from './policy-service.ts';
import { ENTITY_PRIVILEGE, strongest, type Permission, type Privilege } from './role.ts';

export interface EntityPrivilegesOptions {
  readonly policy: PolicyService;
  readonly context: SecurityContext;
  readonly attempt: Attempt;
  /** The concrete entities that are, extend or implement a type. */
  readonly modelsOf: (objectName: string) => readonly EntityModel[];
  /** The way to an object of `Neos.Flow.aop.globalObjects`, if there is one of that name. */
  readonly globalObject: (name: string) => (() => unknown) | undefined;
}

/** One matcher, with every privilege that has it. */
interface Restriction {
  readonly privileges: readonly Privilege[];
  readonly conditions: ReadonlyMap<EntityType, EntityCondition>;
  readonly globalPaths: readonly string[];
}

/** The global values that had to be waited for. They are kept while the request's account stays the same. */
interface AwaitedValues {
  readonly account: Account | null;
  readonly values: Map<string, unknown>;
}

const NONE: Constraint = { kind: 'or', constraints: [] };

/** Hides the entities that a privilege matches from those to whom it is not granted. */
export class EntityPrivileges implements QueryFilter {
  readonly #options: EntityPrivilegesOptions;
  readonly #restrictions: readonly Restriction[];
  readonly #byRoleSet = new WeakMap<RoleSet, readonly Restriction[]>();
  readonly #awaited = new ExecutionSlot<AwaitedValues>('The values of entity privileges');

  constructor(options: EntityPrivilegesOptions) {
    this.#options = options;
    const byMatcher = new Map<string, Privilege[]>();
    for (const privilege of options.policy.privileges) {
      const { target, matcher } = privilege;
      if (target.type === ENTITY_PRIVILEGE) byMatcher.set(matcher, [...(byMatcher.get(matcher) ?? []), privilege]);
    }
    this.#restrictions = [...byMatcher.values()].flatMap(
      (privileges) => options.attempt(() => readingMatcherOf(privileges[0]!, () => this.#compile(privileges))) ?? [],
    );
  }

  get isEmpty(): boolean {
    return this.#restrictions.length === 0;
  }

  prepare(): MaybePromise<void> {
    const paths = this.#inForce().flatMap(({ globalPaths }) => globalPaths);
    return forEachInTurn(paths, (path) => {
      const value = this.#read(path);
      if (!isThenable(value)) return undefined;
      const { values } = this.#awaitedValues();
      values.set(path, value);
      return value.then((settled) => void values.set(path, settled));
    });
  }

  constraintFor(type: EntityType): Constraint | undefined {
    const constraints = this.#inForce().flatMap(({ conditions, globalPaths }) => {
      const condition = conditions.get(type) ?? false;
      if (typeof condition === 'boolean') return condition ? NONE : [];
      const values = new Map(globalPaths.map((path) => [path, this.#read(path)]));
      // A value that has become asynchronous since `prepare` can't be compared, and so must not reveal anything.
      return [...values.values()].some(isThenable) ? NONE : not(condition((path) => values.get(path)));
    });
    return constraints.length > 0 ? { kind: 'and', constraints } : undefined;
  }

  #inForce(): readonly Restriction[] {
    const { context } = this.#options;
    if (context.areAuthorizationChecksDisabled) return [];
    const { roleSet } = context;
    let restrictions = this.#byRoleSet.get(roleSet);
    if (restrictions) return restrictions;
    restrictions = this.#restrictions.filter(({ privileges }) => {
      const permissions = privileges.flatMap((privilege) => roleSet.permissions.get(privilege) ?? []);
      return (permissions.reduce<Permission | undefined>(strongest, undefined) ?? 'GRANT') !== 'GRANT';
    });
    this.#byRoleSet.set(roleSet, restrictions);
    return restrictions;
  }

  #read(path: string): unknown {
    const { context, globalObject } = this.#options;
    const { values } = this.#awaitedValues();
    if (values.has(path)) return values.get(path);
    const [, name, ...keys] = path.split('.');
    return context.withoutAuthorizationChecks(() =>
      keys.reduce((value, key) => andThen(value, (owner) => conditionProperty(owner, key)), globalObject(name!)!()),
    );
  }

  #awaitedValues(): AwaitedValues {
    const { account } = this.#options.context;
    if (this.#awaited.get()?.account !== account) this.#awaited.set({ account, values: new Map() });
    return this.#awaited.get()!;
  }

  #compile(privileges: readonly Privilege[]): Restriction {
    const { modelsOf, globalObject } = this.#options;
    const matcher = parseEntityMatcher(privileges[0]!.matcher);
    const leaves = leavesOf(matcher);
    const typeNames = leaves.flatMap((leaf) => (leaf.kind === 'isType' ? leaf.objectName : []));
    if (typeNames.length === 0) throw matcherFault('It names no entity.', 'Start it with isType("Acme\\Blog\\…") &&.');
    const absent = typeNames.find((name) => modelsOf(name).length === 0);
    if (absent)
      throw matcherFault(`There is no entity of the class ${absent}.`).with({ subject: missing('class', absent) });
    const globalPaths = leaves.flatMap((leaf) => (leaf.kind === 'property' ? leaf.operand : [])).filter(isGlobalPath);
    const unknown = globalPaths.find((path) => !globalObject(path.split('.')[1]!));
    if (unknown)
      throw matcherFault(`"${unknown}" names no object.`, 'List it in the setting Neos.Flow.aop.globalObjects.');
    const conditions = typeNames
      .flatMap(modelsOf)
      .map((model) => [model, conditionFor(matcher, model, (name) => modelsOf(name).includes(model))] as const);
    return { privileges, conditions: new Map(conditions), globalPaths };
  }
}
