import {
  didYouMean,
  missing,
  type Attempt,
  type ErrorSubject,
  type MillraceError,
  type SourceLocation,
} from '../../../base/errors/index.ts';
import { canonicalObjectName, isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import type { PartClasses } from '../../../core/kernel/index.ts';
import { findPart, type PartKind } from '../../../core/configuration/index.ts';
import { securityError } from '../errors.ts';
import {
  ANONYMOUS,
  AUTHENTICATED_USER,
  ENTITY_OPERATIONS,
  ENTITY_PRIVILEGE,
  EVERYBODY,
  METHOD_PRIVILEGE,
  PERMISSIONS,
  Role,
  type EntityOperation,
  type Permission,
  type Privilege,
  type PrivilegeTarget,
} from './role.ts';

type Path = readonly (string | number)[];

export interface PolicySource {
  /** All `Policy.yaml` files, merged. */
  readonly configuration: Dictionary;
  readonly attempt: Attempt;
  originOf(path: Path): SourceLocation | undefined;
  readonly partClasses: PartClasses;
}

const ROLE_IDENTIFIER = /^\w+(?:\.\w+)*:\w+$/;
/** A quantifier such as `{2}` and a class such as `\p{L}` are none. */
const PLACEHOLDER = /(?<!\\[pP])\{\s*[A-Za-z_][\w.-]*\s*\}/g;

/** A type for one operation: ours, or that of Flownative.Flow.ExtraPrivileges, with which Flow guards writes. */
const OPERATION_PRIVILEGE =
  /^(?:Millrace\\(?:Entity)?|Flownative\\Flow\\ExtraPrivileges\\(?:\w+\\)+)(Read|Create|Update|Delete)Privilege$/;

/** It needs no method, since targets that are only asked for by their identifier match nothing. */
const PRIVILEGE_TYPE: PartKind = {
  noun: 'privilege type',
  hint: "Use Flow's MethodPrivilege or EntityPrivilege by its whole name, or a class of the application.",
  error: (reason, details) => securityError('POLICY_INVALID', reason, details),
};

/** Reads the policy whole, and refuses what might protect less than its author meant. */
export class PolicyReader {
  readonly targets = new Map<string, PrivilegeTarget>();
  readonly roles = new Map<string, Role>();
  readonly privileges = new Map<string, Privilege>();
  /** The targets and roles with a mistake, which `millrace check` reports once and then passes over. */
  readonly #faulty = new Set<unknown>();
  readonly #definitions: Dictionary;

  constructor(private readonly source: PolicySource) {
    const { attempt, configuration } = source;
    attempt(() => this.#mapAt([], configuration, ['privilegeTargets', 'roles']));
    const entriesOf = (path: Path, value: unknown): [string, unknown][] =>
      Object.entries(attempt(() => this.#mapAt(path, value)) ?? {});
    for (const [type, targets] of entriesOf(['privilegeTargets'], configuration.privilegeTargets)) {
      for (const [identifier, value] of entriesOf(['privilegeTargets', type], targets)) {
        const target = attempt(() => this.#readTarget(type, identifier, value));
        if (target) this.targets.set(identifier, target);
        else this.#faulty.add(identifier);
      }
    }
    // An empty "roles" in some file erases the framework's, and without Everybody every target would be open.
    const builtIn = [EVERYBODY, ANONYMOUS, AUTHENTICATED_USER].map((identifier) => [identifier, { abstract: true }]);
    this.#definitions = Object.fromEntries([...builtIn, ...entriesOf(['roles'], configuration.roles)]);
    for (const identifier of Object.keys(this.#definitions)) this.#roleNamed(identifier, []);
  }

  #readTarget(typeName: string, identifier: string, value: unknown): PrivilegeTarget {
    const path = ['privilegeTargets', typeName, identifier];
    const operation = OPERATION_PRIVILEGE.exec(canonicalObjectName(typeName))?.[1]?.toLowerCase();
    const type = operation ? ENTITY_PRIVILEGE : canonicalObjectName(typeName);
    if (type !== METHOD_PRIVILEGE && type !== ENTITY_PRIVILEGE) {
      const origin = this.source.originOf(path.slice(0, 2));
      findPart(this.source.partClasses, PRIVILEGE_TYPE, { name: typeName, label: 'privilegeTargets', origin });
    }
    if (this.targets.has(identifier)) throw this.#fault(path, `The privilege target "${identifier}" has two types.`);
    const { matcher, label, parameters, operations: listed } = this.#mapAt(path, value);
    if (typeof matcher !== 'string' || matcher.trim() === '') {
      throw this.#fault(path, `The privilege target "${identifier}" has no matcher.`);
    }
    const parameterNames = Object.entries(this.#mapAt([...path, 'parameters'], parameters)).map(([name, parameter]) => {
      if (isPlainObject(parameter) && typeof parameter.className === 'string') return name;
      const hint = 'Use Neos\\Flow\\Security\\Authorization\\Privilege\\Parameter\\StringPrivilegeParameter.';
      throw this.#fault([...path, 'parameters', name], `The parameter "${name}" has no className.`, hint);
    });
    const known = parameterNames.map((name) => `{parameters.${name}}`);
    const unresolved = matcher.match(PLACEHOLDER)?.find((placeholder) => !known.includes(placeholder));
    if (unresolved) {
      const reason = `The matcher of "${identifier}" has the placeholder ${unresolved}, which nothing fills.`;
      throw this.#fault([...path, 'matcher'], reason, 'Write {parameters.name}, and list the name under "parameters".');
    }
    const location = this.source.originOf([...path, 'matcher']) ?? {};
    const operations =
      type === ENTITY_PRIVILEGE ? this.#operationsAt(path, value, listed ?? [operation ?? 'read']) : [];
    return { identifier, type, label: String(label ?? identifier), matcher, operations, parameterNames, location };
  }

  #operationsAt(path: Path, target: unknown, listed: unknown): EntityOperation[] {
    this.#mapAt(path, target, ['operations']);
    const isOperation = (name: unknown): boolean => ENTITY_OPERATIONS.some((operation) => operation === name);
    if (Array.isArray(listed) && listed.length > 0 && listed.every(isOperation)) return listed;
    const reason = `The operations of "${path.at(-1)}" must be a list of some of ${ENTITY_OPERATIONS.join(', ')}.`;
    throw this.#fault([...path, 'operations'], reason);
  }

  #roleNamed(identifier: string, children: readonly string[]): Role | undefined {
    if (this.roles.has(identifier) || this.#faulty.has(identifier)) return this.roles.get(identifier);
    const role = this.source.attempt(() => this.#readRole(identifier, children));
    if (role) this.roles.set(identifier, role);
    else this.#faulty.add(identifier);
    return role;
  }

  #readRole(identifier: string, children: readonly string[]): Role {
    const path = ['roles', identifier];
    if (!ROLE_IDENTIFIER.test(identifier)) {
      throw this.#fault(path, `"${identifier}" is no role identifier.`, 'One looks like Acme.Blog:Editor.');
    }
    const chain = [...children, identifier];
    if (children.includes(identifier)) throw this.#fault(path, `Roles inherit in a circle: ${chain.join(' → ')}.`);
    const definition = this.#mapAt(path, this.#definitions[identifier], [
      'label',
      'description',
      'abstract',
      'parentRoles',
      'privileges',
    ]);
    const parentRoles = this.#entriesAt([...path, 'parentRoles'], definition.parentRoles).flatMap(
      ([at, parent]) => this.source.attempt(() => this.#parentRole(at, parent, chain)) ?? [],
    );
    const privileges = new Map([
      ...(identifier === EVERYBODY ? this.#abstentions() : []),
      ...this.#entriesAt([...path, 'privileges'], definition.privileges)
        .map((entry) => this.source.attempt(() => this.#readPrivilege(...entry)))
        .filter((entry) => entry !== undefined),
    ]);
    return new Role(identifier, {
      label: definition.label?.toString(),
      description: String(definition.description ?? ''),
      isAbstract: Boolean(definition.abstract),
      parentRoles,
      privileges,
    });
  }

  #parentRole(path: Path, parent: unknown, children: readonly string[]): Role | undefined {
    if (typeof parent === 'string' && Object.hasOwn(this.#definitions, parent))
      return this.#roleNamed(parent, children);
    const name = String(parent);
    const reason = `The role "${children.at(-1)}" inherits from "${name}", which does not exist.`;
    throw this.#fault(path, reason, didYouMean(name, Object.keys(this.#definitions)), missing('role', name));
  }

  /** What closes a target to those who have no word on it. One with parameters means nothing without their values. */
  #abstentions(): [Privilege, Permission][] {
    const targets = [...this.targets.values()].filter(({ parameterNames }) => parameterNames.length === 0);
    return targets.map((target) => [this.#privilegeOf(target, {}), 'ABSTAIN']);
  }

  #readPrivilege(path: Path, value: unknown): [Privilege, Permission] | undefined {
    const entry = this.#mapAt(path, value);
    const target = this.targets.get(entry.privilegeTarget as string);
    if (target === undefined) {
      if (this.#faulty.has(entry.privilegeTarget)) return undefined;
      const name = String(entry.privilegeTarget ?? '');
      const reason = `The role "${path[1]}" names the privilege target "${name}", which does not exist.`;
      const hint = didYouMean(name, this.targets.keys());
      throw this.#fault([...path, 'privilegeTarget'], reason, hint, missing('privilegeTarget', name));
    }
    const permission = PERMISSIONS.find((known) => known === String(entry.permission).toUpperCase());
    if (permission === undefined) {
      const reason = `The permission of "${path[1]}" for "${target.identifier}" must be GRANT, DENY or ABSTAIN.`;
      throw this.#fault([...path, 'permission'], reason);
    }
    const given = this.#mapAt([...path, 'parameters'], entry.parameters);
    const parameters = target.parameterNames.map((name) => {
      if (['string', 'number', 'boolean'].includes(typeof given[name])) return [name, String(given[name])];
      throw this.#fault(path, `The role "${path[1]}" gives no value for "${name}" of "${target.identifier}".`);
    });
    return [this.#privilegeOf(target, Object.fromEntries(parameters)), permission];
  }

  #privilegeOf(target: PrivilegeTarget, parameters: Dictionary<string>): Privilege {
    const key = JSON.stringify([target.identifier, parameters]);
    const matcher = target.matcher.replace(PLACEHOLDER, (text) => parameters[text.slice('{parameters.'.length, -1)]!);
    if (!this.privileges.has(key)) this.privileges.set(key, { target, parameters, matcher });
    return this.privileges.get(key)!;
  }

  /** Other keys than `keys` are left alone, as in Flow, unless they look like a slip for one of them. */
  #mapAt(path: Path, value: unknown, keys: readonly string[] = []): Dictionary {
    if (value === null || value === undefined || (Array.isArray(value) && value.length === 0)) return {};
    if (!isPlainObject(value)) throw this.#fault(path, `${path.join('.')} must be a map.`);
    for (const key of Object.keys(value)) {
      const hint = keys.includes(key) ? undefined : didYouMean(key, keys);
      if (hint) throw this.#fault([...path, key], `The key "${key}" means nothing in a policy.`, hint);
    }
    return value;
  }

  #entriesAt(path: Path, value: unknown): [Path, unknown][] {
    if (typeof value !== 'object' && value !== undefined) throw this.#fault(path, `${path.join('.')} must be a list.`);
    return Object.entries(value ?? []).map(([key, item]) => [[...path, key], item]);
  }

  #fault(path: Path, reason: string, hint?: string, subject?: ErrorSubject): MillraceError {
    return securityError('POLICY_INVALID', reason, { ...this.source.originOf(path), subject, hint });
  }
}
