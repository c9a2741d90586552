import type { Kernel } from '../../core/kernel/index.ts';
import type { ActionDefinition, ActionPrivilege, ActionProtection } from '../mvc/index.ts';
import { skipsCsrfProtection } from './csrf.ts';
import type { Permission } from './policy/role.ts';
import { policyService } from './policy/services.ts';
import { methodPrivileges } from './services.ts';

/** The part of an action's signature that security contributes. */
export function actionProtection(kernel: Kernel): (action: ActionDefinition) => ActionProtection {
  return (action) => ({ privileges: privilegesOf(kernel, action), skipsCsrfProtection: skipsCsrfProtection(action) });
}

function privilegesOf(kernel: Kernel, { controller, method }: ActionDefinition): ActionPrivilege[] {
  const policy = policyService(kernel);
  const privileges = methodPrivileges(kernel).around(controller.className, method.name);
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
