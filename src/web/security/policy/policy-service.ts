import { didYouMean, missing } from '../../../base/errors/index.ts';
import { boundedMemo } from '../../../base/values/index.ts';
import { securityError } from '../errors.ts';
import { PolicyReader, type PolicySource } from './policy-reader.ts';
import {
  ANONYMOUS,
  AUTHENTICATED_USER,
  EVERYBODY,
  strongest,
  type Permission,
  type Privilege,
  type PrivilegeTarget,
  type Role,
} from './role.ts';

/** Some roles with all that they inherit, and what they say together. */
export interface RoleSet {
  readonly roles: readonly Role[];
  readonly permissions: ReadonlyMap<Privilege, Permission>;
}

/** The roles and privilege targets of `Policy.yaml`. */
export class PolicyService {
  readonly roles: readonly Role[];
  /** @internal */
  readonly privilegeTargets: readonly PrivilegeTarget[];
  /** @internal Each target without parameters, and the others with each set of values that a role gives. */
  readonly privileges: readonly Privilege[];
  /** @internal */
  readonly anonymous: RoleSet;
  readonly #roles: ReadonlyMap<string, Role>;
  readonly #roleSets = boundedMemo(1000, (key) => this.#combine(key.split(',')));

  /** @internal */
  constructor(source: PolicySource) {
    const { roles, targets, privileges } = new PolicyReader(source);
    this.#roles = roles;
    this.roles = [...roles.values()];
    this.privilegeTargets = [...targets.values()];
    this.privileges = [...privileges.values()];
    this.anonymous = this.roleSetOf([EVERYBODY, ANONYMOUS]);
  }

  hasRole(identifier: string): boolean {
    return this.#roles.has(identifier);
  }

  getRole(identifier: string): Role {
    const role = this.#roles.get(identifier);
    if (role) return role;
    const namesake = this.roles.find(({ name }) => name === identifier)?.identifier;
    throw securityError('ROLE_UNKNOWN', `There is no role "${identifier}".`, {
      subject: missing('role', identifier),
      hint: didYouMean(namesake ?? identifier, this.#roles.keys()) ?? 'Define it under "roles" in Policy.yaml.',
    });
  }

  /** @internal A role that has left the policy counts for nothing. */
  roleSetOf(identifiers: readonly string[]): RoleSet {
    return this.#roleSets(identifiers.filter((identifier) => this.hasRole(identifier)).join());
  }

  /** @internal The roles of someone who is logged in with these. */
  authenticatedWith(identifiers: readonly string[]): RoleSet {
    return this.roleSetOf([EVERYBODY, AUTHENTICATED_USER, ...identifiers]);
  }

  /** @internal What the roles and their parents say on each privilege. */
  effectivePermissions(identifiers: readonly string[]): (Privilege & { readonly permission: Permission })[] {
    const { permissions } = this.roleSetOf(identifiers.map((identifier) => this.getRole(identifier).identifier));
    return [...permissions].map(([privilege, permission]) => ({ ...privilege, permission }));
  }

  #combine(identifiers: readonly string[]): RoleSet {
    const roles = [...new Set(identifiers.flatMap((identifier) => this.#roles.get(identifier)?.lineage ?? []))];
    const permissions = new Map<Privilege, Permission>();
    for (const [privilege, permission] of roles.flatMap((role) => [...role.privileges])) {
      permissions.set(privilege, strongest(permissions.get(privilege), permission));
    }
    return { roles: Object.freeze(roles), permissions };
  }
}
