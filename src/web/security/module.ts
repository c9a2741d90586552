import type { Module } from '../../core/kernel/index.ts';
import { AccountFactory } from './accounts/account-factory.ts';
import { AccountRepository } from './accounts/account-repository.ts';
import { accountDefinition } from './accounts/account.ts';
import { PasswordHasher } from './accounts/password-hasher.ts';
import { accountRepository, passwordHasher } from './accounts/services.ts';
import { actionProtection } from './action-protection.ts';
import { AuthenticationManager } from './authentication/authentication-manager.ts';
import { authenticationManager } from './authentication/services.ts';
import { PolicyService } from './policy/policy-service.ts';
import { PrivilegeManager } from './policy/privilege-manager.ts';
import { policyService, privilegeManager, securityContext } from './policy/services.ts';
import { requestGuard } from './request-guard.ts';
import { SecurityContext } from './security-context.ts';
import {
  accountFactory,
  guardActions,
  loginControllerInitializer,
  methodPrivileges,
  policyProblems,
  prepareSecurity,
  securityMiddleware,
  securityViewHelpers,
} from './services.ts';

export const securityModule: Module = {
  name: 'security',
  needs: ['aop', 'views'],
  objects: {
    SecurityContext: { type: SecurityContext, create: securityContext },
    PolicyService: { type: PolicyService, create: policyService },
    PrivilegeManager: { type: PrivilegeManager, create: privilegeManager },
    AuthenticationManager: { type: AuthenticationManager, create: authenticationManager },
    AccountRepository: { type: AccountRepository, create: accountRepository },
    AccountFactory: { type: AccountFactory, create: accountFactory },
    PasswordHasher: { type: PasswordHasher, create: passwordHasher },
  },
  middleware: { SecurityEntryPointMiddleware: securityMiddleware },
  instanceInitializers: (kernel) => [loginControllerInitializer(kernel)],
  guard: (kernel) => methodPrivileges(kernel).guard,
  actionProtection,
  requestGuard,
  entities: () => [accountDefinition],
  viewHelpers: securityViewHelpers,
  prepare: prepareSecurity,
  problems: policyProblems,
  start: guardActions,
};
