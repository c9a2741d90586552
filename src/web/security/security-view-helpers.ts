import { defineViewHelper, type ViewHelperCollection } from '../../fluid/index.ts';
import { currentHttpRequest } from '../../http/index.ts';
import { requestOf } from '../views/index.ts';
import { Account } from './accounts/account.ts';
import type { PolicyService } from './policy/policy-service.ts';
import type { PrivilegeManager } from './policy/privilege-manager.ts';
import type { SecurityContext } from './security-context.ts';

export interface SecurityServices {
  readonly security: SecurityContext;
  readonly policy: PolicyService;
  readonly privileges: PrivilegeManager;
}

const BUILT_IN_ROLES = ['Everybody', 'Anonymous', 'AuthenticatedUser'];

export function createSecurityViewHelpers({ security, policy, privileges }: SecurityServices): ViewHelperCollection {
  return {
    'security.ifAccess': defineViewHelper({
      description: 'Renders its content if a privilege target is granted to the visitor.',
      arguments: {
        privilegeTarget: { type: 'string', required: true, description: 'Such as Acme.Blog:EditPosts.' },
        parameters: { type: 'dictionary', description: "The values of the target's parameters." },
      },
      verdict: ({ privilegeTarget, parameters }) => privileges.isPrivilegeTargetGranted(privilegeTarget, parameters),
    }),

    'security.ifAuthenticated': defineViewHelper({
      description: 'Renders its content if the visitor is logged in.',
      verdict: () => security.isAuthenticated,
    }),

    'security.ifHasRole': defineViewHelper({
      description: 'Renders its content if the visitor has a role, or inherits it.',
      arguments: {
        role: { type: 'mixed', required: true, description: 'A role, its identifier, or its name in the package.' },
        packageKey: { type: 'string', description: "The package of a bare name. Defaults to the controller's." },
        account: { type: 'mixed', description: 'Asks about this account instead of the visitor.' },
      },
      verdict({ role, packageKey, account }, context) {
        const name = String(role);
        const owner = BUILT_IN_ROLES.includes(name) ? 'Neos.Flow' : packageKey || requestOf(context).packageKey;
        const wanted = policy.getRole(name.includes(':') ? name : `${owner}:${name}`);
        const { roles } = account instanceof Account ? policy.authenticatedWith(account.roleIdentifiers) : security;
        return roles.includes(wanted);
      },
    }),

    'security.cspNonce': defineViewHelper({
      description:
        'Gives the value for the attribute `nonce`, by which an inline script or style passes the Content Security Policy.',
      render: () => currentHttpRequest.get()?.cspNonce ?? '',
    }),

    'security.csrfToken': defineViewHelper({
      description: 'Gives the CSRF token of a visitor who is logged in, and nothing for others.',
      render: () => security.csrfToken ?? '',
    }),
  };
}
