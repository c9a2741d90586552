import type { Problem } from '../../base/errors/index.ts';
import type { ViewHelperCollection } from '../../fluid/index.ts';
import { service, type Kernel } from '../../core/kernel/index.ts';
import { securityLogger } from '../../core/log/index.ts';
import { namedType, reflection } from '../../core/reflection/index.ts';
import type { InstanceInitializer } from '../../core/objects/index.ts';
import { pointcutCompiler } from '../../core/aop/index.ts';
import { entityCatalog, persistenceManager } from '../../data/persistence/index.ts';
import { translator } from '../i18n/index.ts';
import { formSignatures } from '../mapping/index.ts';
import { requestRouting } from '../routing/index.ts';
import { actionResolver, controllerCatalog, dispatcher } from '../mvc/index.ts';
import { AccountFactory } from './accounts/account-factory.ts';
import { addAccountHome } from './accounts/account-roles.ts';
import { passwordHasher } from './accounts/services.ts';
import { AuthenticationController } from './authentication/authentication-controller.ts';
import { authenticationManager, endSessionsOnPasswordChange, firewall } from './authentication/services.ts';
import { enforceEntityPrivileges } from './policy/entity-enforcement.ts';
import { MethodPrivileges } from './policy/method-privileges.ts';
import {
  conditionPaths,
  entityPrivileges,
  globalObjects,
  policyService,
  privilegeManager,
  securityContext,
} from './policy/services.ts';
import { SecurityMiddleware } from './security-middleware.ts';
import { createSecurityViewHelpers } from './security-view-helpers.ts';

export const accountFactory = service((kernel) => new AccountFactory(policyService(kernel), passwordHasher(kernel)));

export const methodPrivileges = service(
  (kernel) =>
    new MethodPrivileges({
      policy: policyService(kernel),
      context: securityContext(kernel),
      manager: privilegeManager(kernel),
      attempt: kernel.attempt,
      compiler: pointcutCompiler(kernel),
      reflection: reflection(kernel),
      conditionPaths: conditionPaths(kernel),
      globalType: (name) => namedType(globalObjects(kernel)(name)!.objectName),
      refusal: (explanation) => authenticationManager(kernel).refusal(explanation),
    }),
);

/** The woven check comes only with the call, after the controller has been initialised and the arguments mapped. */
export function guardActions(kernel: Kernel): void {
  for (const { className, actions } of controllerCatalog(kernel).all) {
    for (const action of actions.values()) {
      const guard = methodPrivileges(kernel).actionGuardFor(className, action.method);
      if (guard) dispatcher(kernel).setGuard(action, guard);
    }
  }
}

export function policyProblems(kernel: Kernel): Problem[] {
  return [...methodPrivileges(kernel).problems, ...entityPrivileges(kernel).problems];
}

function guardEntities(kernel: Kernel): void {
  enforceEntityPrivileges({
    privileges: entityPrivileges(kernel),
    persistence: persistenceManager(kernel),
    models: entityCatalog(kernel).models,
    context: securityContext(kernel),
    authentication: () => authenticationManager(kernel),
    namesReadAtOnce: () => methodPrivileges(kernel).namesReadAtOnce,
  });
}

function giveAccountsRoles(kernel: Kernel): void {
  const stores = (account: object): boolean => persistenceManager(kernel).manages(account);
  kernel.onShutdown(addAccountHome({ owner: kernel, policy: policyService(kernel), stores }));
}

export function prepareSecurity(kernel: Kernel): void {
  guardEntities(kernel);
  giveAccountsRoles(kernel);
  endSessionsOnPasswordChange(kernel);
  kernel.attempt(() => passwordHasher(kernel));
  firewall(kernel);
}

export function securityMiddleware(kernel: Kernel): SecurityMiddleware {
  return new SecurityMiddleware({
    authentication: authenticationManager(kernel),
    firewall: firewall(kernel),
    actions: actionResolver(kernel),
    routing: requestRouting(kernel),
    logger: securityLogger(kernel),
  });
}

export function securityViewHelpers(kernel: Kernel): ViewHelperCollection {
  return createSecurityViewHelpers({
    security: securityContext(kernel),
    policy: policyService(kernel),
    privileges: privilegeManager(kernel),
  });
}

export function loginControllerInitializer(kernel: Kernel): InstanceInitializer<AuthenticationController> {
  return {
    base: AuthenticationController,
    initialize: (controller) =>
      AuthenticationController.connect(controller, authenticationManager(kernel), {
        signatures: formSignatures(kernel),
        translator: translator(kernel),
      }),
  };
}
