import { asWarning, missing, type Attempt, type Problem } from '../../../base/errors/index.ts';
import { andThen, attempt, forEachInTurn, isThenable, type MaybePromise } from '../../../base/async/index.ts';
import { ExecutionSlot } from '../../../base/execution/index.ts';
import { namedType } from '../../../core/reflection/index.ts';
import type { GlobalObject, PropertyReader } from '../../../core/aop/index.ts';
import type { Constraint, EntityModel, EntityType } from '../../../data/persistence/index.ts';
import type { Account } from '../accounts/account.ts';
import type { SecurityContext } from '../security-context.ts';
import { UnanswerableCondition, type ConditionPaths, type PathFindings } from './condition-paths.ts';
import { conditionFor, isGlobalPath, not, type EntityCondition } from './entity-conditions.ts';
import { leavesOf, matcherFault, parseEntityMatcher, readingMatcherOf } from './entity-matcher.ts';
import { gapIn, missingPropertyIn } from './policy-problems.ts';
import type { PolicyService, RoleSet } from './policy-service.ts';
import { ENTITY_PRIVILEGE, strongest, type EntityOperation, type Permission, type Privilege } from './role.ts';

export interface EntityPrivilegesOptions {
  readonly policy: PolicyService;
  readonly context: SecurityContext;
  readonly attempt: Attempt;
  /** The concrete entities that are, extend or implement a type. */
  readonly modelsOf: (objectName: string) => readonly EntityModel[];
  readonly conditionPaths: ConditionPaths;
  /** An object of `Neos.Flow.aop.globalObjects`, if there is one of that name. */
  readonly globalObject: (name: string) => GlobalObject | undefined;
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

/** Stands for a global value whose path names a property that does not exist. */
const UNANSWERABLE = Symbol('unanswerable');

const NONE: Constraint = { kind: 'or', constraints: [] };

/** Keeps those to whom a privilege is not granted from reading, or from writing, the entities that it matches. */
export class EntityPrivileges {
  readonly #options: EntityPrivilegesOptions;
  readonly #restrictions: readonly Restriction[];
  readonly #byRoleSet = new WeakMap<RoleSet, Map<EntityOperation, readonly Restriction[]>>();
  readonly #readers = new Map<string, PropertyReader>();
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

  get problems(): Problem[] {
    return this.#restrictions.flatMap(({ privileges, conditions, globalPaths }) => {
      const privilege = privileges[0]!;
      const missingProperties = globalPaths.flatMap((path) => this.#check(path).missing);
      const problems = missingProperties.map((property) => missingPropertyIn(privilege, property));
      const matchesNothing = [...conditions.values()].every((condition) => condition === false);
      return matchesNothing ? [...problems, asWarning(gapIn(privilege, 'matches no entity.'))] : problems;
    });
  }

  /** Whether any target covers the operation, for whomever. */
  covers(operation: EntityOperation): boolean {
    return this.#restrictions.some(({ privileges }) => privileges.some((each) => isFor(each, operation)));
  }

  prepare(operation: EntityOperation): MaybePromise<void> {
    const paths = this.#inForce(operation).flatMap(({ globalPaths }) => globalPaths);
    return forEachInTurn(paths, (path) => {
      const value = this.#read(path);
      if (!isThenable(value)) return undefined;
      const { values } = this.#awaitedValues();
      values.set(path, value);
      return value.then((settled) => void values.set(path, settled));
    });
  }

  /** What an entity of exactly this class must meet for the visitor to do this with it. */
  constraintFor(type: EntityType, operation: EntityOperation): Constraint | undefined {
    const constraints = this.#inForce(operation).flatMap(({ conditions, globalPaths }) => {
      const condition = conditions.get(type) ?? false;
      if (typeof condition === 'boolean') return condition ? NONE : [];
      const values = new Map(globalPaths.map((path) => [path, this.#read(path)]));
      // A value that has become asynchronous since `prepare` can't be compared, and so must not reveal anything.
      const isUnknown = [...values.values()].some((value) => value === UNANSWERABLE || isThenable(value));
      return isUnknown ? NONE : not(condition((path) => values.get(path)));
    });
    return constraints.length > 0 ? { kind: 'and', constraints } : undefined;
  }

  #inForce(operation: EntityOperation): readonly Restriction[] {
    const { context } = this.#options;
    if (context.areAuthorizationChecksDisabled) return [];
    const { roleSet } = context;
    let byOperation = this.#byRoleSet.get(roleSet);
    if (byOperation === undefined) this.#byRoleSet.set(roleSet, (byOperation = new Map()));
    let restrictions = byOperation.get(operation);
    if (restrictions) return restrictions;
    restrictions = this.#restrictions.filter(({ privileges }) => {
      const concerned = privileges.filter((privilege) => isFor(privilege, operation));
      const permissions = concerned.flatMap((privilege) => roleSet.permissions.get(privilege) ?? []);
      return (permissions.reduce<Permission | undefined>(strongest, undefined) ?? 'GRANT') !== 'GRANT';
    });
    byOperation.set(operation, restrictions);
    return restrictions;
  }

  #read(path: string): unknown {
    const { context, globalObject, conditionPaths } = this.#options;
    const { values } = this.#awaitedValues();
    if (values.has(path)) return values.get(path);
    if (!this.#readers.has(path)) this.#readers.set(path, conditionPaths.readerFor(this.#check(path)));
    const read = this.#readers.get(path)!;
    const [, name, ...keys] = path.split('.');
    const step = (value: unknown, key: string): unknown => andThen(value, (owner) => read(owner, key));
    const follow = (): unknown =>
      context.withoutAuthorizationChecks(() => keys.reduce(step, globalObject(name!)!.get()));
    return attempt(follow, (error) => {
      if (error instanceof UnanswerableCondition) return UNANSWERABLE;
      throw error;
    });
  }

  #check(path: string): PathFindings {
    const { globalObject, conditionPaths } = this.#options;
    const [, name, ...names] = path.split('.');
    return conditionPaths.check([{ start: namedType(globalObject(name!)!.objectName), names }]);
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

function isFor({ target }: Privilege, operation: EntityOperation): boolean {
  return target.operations.includes(operation);
}
