import { andThen } from '../../base/async/maybe-promise.ts';
import { PrototypePatches } from '../../core/reflection/prototype-patches.ts';
import { AccountFactory } from './accounts/account-factory.ts';
import { AccountRepository } from './accounts/account-repository.ts';
import { Account, accountDefinition } from './accounts/account.ts';
import { PasswordHasher } from './accounts/password-hasher.ts';
import { AuthenticationController } from './authentication/authentication-controller.ts';
import { AuthenticationManager } from './authentication/authentication-manager.ts';
import { MethodPrivileges } from './policy/method-privileges.ts';
import { PolicyService } from './policy/policy-service.ts';
import { PrivilegeManager } from './policy/privilege-manager.ts';
import { SecurityContext } from './security-context.ts';
import { SecurityMiddleware } from './security-middleware.ts';
import { createSecurityViewHelpers } from './security-view-helpers.ts';
import { service, type Kernel, type Wiring } from '../../core/kernel/kernel.ts';
import { accountRepository, passwordHasher } from './accounts/services.ts';
import { pointcutCompiler, weaver } from '../../core/aop/services.ts';
import { authenticationManager, firewall, providerNames } from './authentication/services.ts';
import { translator } from '../i18n/services.ts';
import { securityLogger } from '../../core/log/services.ts';
import { controllerCatalog, dispatcher } from '../mvc/services.ts';
import { formSignatures } from '../mapping/services.ts';
import { objectManager, reflection } from '../../core/objects/services.ts';
import { persistenceManager } from '../../data/persistence/services.ts';
import { entityPrivileges, policyService, privilegeManager, securityContext } from './policy/services.ts';

export { accountRepository, policyService, providerNames, securityContext };

export const accountFactory = service((kernel) => new AccountFactory(policyService(kernel), passwordHasher(kernel)));

export const methodPrivileges = service(
  (kernel) =>
    new MethodPrivileges({
      policy: policyService(kernel),
      context: securityContext(kernel),
      manager: privilegeManager(kernel),
      attempt: kernel.attempt,
      compiler: pointcutCompiler(kernel),
      refusal: (explanation) => authenticationManager(kernel).refusal(explanation),
    }),
);

/** The woven check comes only with the call, after the controller has been initialised and the arguments mapped. */
function guardActions(kernel: Kernel): void {
  for (const { type, actions } of controllerCatalog(kernel).all) {
    for (const action of actions.values()) {
      const guard = methodPrivileges(kernel).actionGuardFor(reflection(kernel).nameOf(type) ?? '', action.method);
      if (guard) dispatcher(kernel).setGuard(action, guard);
    }
  }
}

function filterEntities(kernel: Kernel): void {
  const privileges = entityPrivileges(kernel);
  if (privileges.isEmpty) return;
  const authentication = authenticationManager(kernel);
  persistenceManager(kernel).addQueryFilter({
    prepare: () => andThen(authentication.resumeEarly(), () => privileges.prepare()),
    constraintFor: (type) => privileges.constraintFor(type),
  });
}

function giveAccountsRoles(kernel: Kernel): void {
  const patches = new PrototypePatches();
  const policy = policyService(kernel);
  kernel.onShutdown(() => patches.undo());
  patches.define(Account, 'roles', {
    get(this: Partial<Account>) {
      const known = this.roleIdentifiers?.filter((identifier) => policy.hasRole(identifier)) ?? [];
      return Object.fromEntries(known.map((identifier) => [identifier, policy.getRole(identifier)]));
    },
  });
}

export const securityWiring: Wiring = {
  objects: {
    SecurityContext: { type: SecurityContext, create: securityContext },
    PolicyService: { type: PolicyService, create: policyService },
    PrivilegeManager: { type: PrivilegeManager, create: privilegeManager },
    AuthenticationManager: { type: AuthenticationManager, create: authenticationManager },
    AccountRepository: { type: AccountRepository, create: accountRepository },
    AccountFactory: { type: AccountFactory, create: accountFactory },
    PasswordHasher: { type: PasswordHasher, create: passwordHasher },
    SecurityEntryPointMiddleware: {
      create: (kernel) =>
        new SecurityMiddleware({
          authentication: authenticationManager(kernel),
          firewall: firewall(kernel),
          controllers: controllerCatalog(kernel),
          logger: securityLogger(kernel),
        }),
    },
  },
  entities: [accountDefinition],
  viewHelpers: (kernel) =>
    createSecurityViewHelpers({
      security: securityContext(kernel),
      policy: policyService(kernel),
      privileges: privilegeManager(kernel),
    }),
  prepare(kernel) {
    weaver(kernel).addGuard(methodPrivileges(kernel).guard);
    filterEntities(kernel);
    giveAccountsRoles(kernel);
    kernel.attempt(() => passwordHasher(kernel));
    firewall(kernel);
    objectManager(kernel).prepareInstancesOf(AuthenticationController, (controller) =>
      AuthenticationController.connect(controller, authenticationManager(kernel), {
        signatures: formSignatures(kernel),
        translator: translator(kernel),
      }),
    );
  },
  start: guardActions,
};
