import type { SourceLocation } from '../../../base/errors/index.ts';
import type { Dictionary } from '../../../base/values/index.ts';
import { securityError } from '../errors.ts';

export const EVERYBODY = 'Neos.Flow:Everybody';
export const ANONYMOUS = 'Neos.Flow:Anonymous';
export const AUTHENTICATED_USER = 'Neos.Flow:AuthenticatedUser';

export const METHOD_PRIVILEGE = 'Millrace\\MethodPrivilege';
export const ENTITY_PRIVILEGE = 'Millrace\\EntityPrivilege';

export const ENTITY_OPERATIONS = ['read', 'create', 'update', 'delete'] as const;

export type EntityOperation = (typeof ENTITY_OPERATIONS)[number];

/** From the weakest to the strongest. */
export const PERMISSIONS = ['ABSTAIN', 'GRANT', 'DENY'] as const;

export type Permission = (typeof PERMISSIONS)[number];

/** Something that the policy protects. */
export interface PrivilegeTarget {
  readonly identifier: string;
  /** The object name of the privilege type. */
  readonly type: string;
  readonly label: string;
  readonly matcher: string;
  /** What it withholds of the entities that it matches. Empty unless it is an entity privilege. */
  readonly operations: readonly EntityOperation[];
  readonly parameterNames: readonly string[];
  readonly location: SourceLocation;
}

/** A target with values for its parameters. Roles that give the same values share the object. */
export interface Privilege {
  readonly target: PrivilegeTarget;
  readonly parameters: Readonly<Dictionary<string>>;
  /** With the values in place. */
  readonly matcher: string;
}

export interface RoleDefinition {
  readonly label: string | undefined;
  readonly description: string;
  readonly isAbstract: boolean;
  readonly parentRoles: readonly Role[];
  readonly privileges: ReadonlyMap<Privilege, Permission>;
}

/** A role of `Policy.yaml`. As a text, it is its identifier. */
export class Role {
  /** Such as `Acme.Blog:Editor`. */
  readonly identifier: string;
  readonly packageKey: string;
  readonly name: string;
  readonly label: string;
  readonly description: string;
  readonly isAbstract: boolean;
  readonly parentRoles: readonly Role[];
  /** Itself and all that it inherits. */
  readonly lineage: readonly Role[];
  /** @internal Without inherited ones. */
  readonly privileges: ReadonlyMap<Privilege, Permission>;

  /** @internal */
  constructor(identifier: string, definition: RoleDefinition) {
    this.identifier = identifier;
    [this.packageKey, this.name] = identifier.split(':') as [string, string];
    this.label = definition.label ?? this.name;
    this.description = definition.description;
    this.isAbstract = definition.isAbstract;
    this.parentRoles = definition.parentRoles;
    this.lineage = [...new Set([this, ...this.parentRoles.flatMap((parent) => parent.lineage)])];
    this.privileges = definition.privileges;
  }

  toString(): string {
    return this.identifier;
  }

  toJSON(): string {
    return this.identifier;
  }
}

export function assignable(role: Role): Role {
  if (!role.isAbstract) return role;
  throw securityError('ROLE_ABSTRACT', `The role "${role.identifier}" is abstract, so no account can have it.`, {
    hint: 'Use a role that has it among its parentRoles.',
  });
}

export function strongest(one: Permission | undefined, other: Permission): Permission {
  return one !== undefined && PERMISSIONS.indexOf(one) > PERMISSIONS.indexOf(other) ? one : other;
}
