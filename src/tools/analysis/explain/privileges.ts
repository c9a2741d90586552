import type { SourceLocation } from '../../../base/errors/index.ts';
import type { Dictionary } from '../../../base/values/index.ts';
import type { Kernel } from '../../../core/kernel/index.ts';
import { methodPrivileges, policyService, type Permission } from '../../../web/security/index.ts';

export interface ExplainedPrivilege extends SourceLocation {
  readonly privilegeTarget: string;
  readonly parameters: Readonly<Dictionary<string>>;
  readonly matcher: string;
  readonly isConditional: boolean;
  /** The roles that have this permission themselves or through a parent. */
  readonly grantedTo: readonly string[];
  readonly deniedTo: readonly string[];
}

export function explainPrivileges(kernel: Kernel, className: string, methodName: string): ExplainedPrivilege[] {
  const policy = policyService(kernel);
  const privileges = methodPrivileges(kernel).around(className, methodName);
  return privileges.map(({ target, parameters, matcher, isConditional }) => {
    const hasPermission = (role: string, wanted: Permission): boolean =>
      policy
        .effectivePermissions([role])
        .some((each) => each.target === target && each.parameters === parameters && each.permission === wanted);
    const roles = policy.roles.map(({ identifier }) => identifier);
    return {
      privilegeTarget: target.identifier,
      parameters,
      matcher,
      isConditional,
      grantedTo: roles.filter((role) => hasPermission(role, 'GRANT')),
      deniedTo: roles.filter((role) => hasPermission(role, 'DENY')),
      ...target.location,
    };
  });
}
