import type { Class, Dictionary } from '../../../base/values/index.ts';
import type { SecurityContext } from '../security-context.ts';
import type { PolicyService, RoleSet } from './policy-service.ts';
import { EVERYBODY, strongest, type Permission, type Privilege, type Role } from './role.ts';

/** A kind of privilege target of the application's own. Its object name stands under `privilegeTargets`. */
export interface PrivilegeType<Subject = unknown> {
  /** @param matcher That of one target, with the values of its parameters in place. */
  matchesSubject(subject: Subject, matcher: string): boolean;
}

export interface PrivilegeManagerOptions {
  readonly policy: PolicyService;
  readonly context: SecurityContext;
  readonly allowsAbstention: boolean;
  readonly typeOf: (type: Class | string) => { readonly name: string; readonly instance: PrivilegeType };
}

/** Answers what the policy would allow, without enforcing it. */
export class PrivilegeManager {
  readonly #options: PrivilegeManagerOptions;
  readonly #byTarget = new Map<string, Privilege[]>();

  /** @internal */
  constructor(options: PrivilegeManagerOptions) {
    this.#options = options;
    for (const privilege of options.policy.privileges) {
      const { identifier } = privilege.target;
      this.#byTarget.set(identifier, [...(this.#byTarget.get(identifier) ?? []), privilege]);
    }
  }

  /** A target that does not exist is granted to nobody. */
  isPrivilegeTargetGranted(identifier: string, parameters: Readonly<Dictionary> = {}): boolean {
    return this.#isTargetGranted(this.#options.context.roleSet, identifier, parameters);
  }

  isPrivilegeTargetGrantedForRoles(
    roles: readonly (Role | string)[],
    identifier: string,
    parameters: Readonly<Dictionary> = {},
  ): boolean {
    return this.#isTargetGranted(this.#roleSetOf(roles), identifier, parameters);
  }

  /** For a privilege type of the application's own. A subject that no target matches is open. */
  isGranted<Subject>(type: Class<PrivilegeType<Subject>> | string, subject: Subject): boolean {
    return this.#isGranted(this.#options.context.roleSet, type, subject);
  }

  isGrantedForRoles<Subject>(
    roles: readonly (Role | string)[],
    type: Class<PrivilegeType<Subject>> | string,
    subject: Subject,
  ): boolean {
    return this.#isGranted(this.#roleSetOf(roles), type, subject);
  }

  /** @internal The verdict on the strongest permission among the privileges that match, if any does. */
  allows(permission: Permission | undefined): boolean {
    return permission === 'ABSTAIN' ? this.#options.allowsAbstention : permission !== 'DENY';
  }

  #isTargetGranted({ permissions }: RoleSet, identifier: string, given: Readonly<Dictionary>): boolean {
    const privilege = this.#byTarget
      .get(identifier)
      ?.find(({ parameters }) => Object.entries(parameters).every(([name, value]) => value === String(given[name])));
    return privilege !== undefined && this.allows(permissions.get(privilege) ?? 'ABSTAIN');
  }

  #isGranted({ permissions }: RoleSet, type: Class | string, subject: unknown): boolean {
    const { name, instance } = this.#options.typeOf(type);
    const matching = this.#options.context.withoutAuthorizationChecks(() =>
      [...permissions].filter(
        ([{ target, matcher }]) => target.type === name && instance.matchesSubject(subject, matcher),
      ),
    );
    return this.allows(
      matching.map(([, permission]) => permission).reduce<Permission | undefined>(strongest, undefined),
    );
  }

  #roleSetOf(roles: readonly (Role | string)[]): RoleSet {
    const { policy } = this.#options;
    return policy.roleSetOf([EVERYBODY, ...roles.map((role) => policy.getRole(String(role)).identifier)]);
  }
}
