import { andThen } from '../../common/maybe-promise.ts';
import { PrototypePatches } from '../../reflection/prototype-patches.ts';
import { AccountFactory } from '../../security/accounts/account-factory.ts';
import { AccountRepository } from '../../security/accounts/account-repository.ts';
import { Account, accountDefinition } from '../../security/accounts/account.ts';
import { PasswordHasher } from '../../security/accounts/password-hasher.ts';
import { AuthenticationController } from '../../security/authentication/authentication-controller.ts';
import { AuthenticationManager } from '../../security/authentication/authentication-manager.ts';
import { MethodPrivileges } from '../../security/policy/method-privileges.ts';
import { PolicyService } from '../../security/policy/policy-service.ts';
import { PrivilegeManager } from '../../security/policy/privilege-manager.ts';
import { SecurityContext } from '../../security/security-context.ts';
import { SecurityMiddleware } from '../../security/security-middleware.ts';
import { securityCollection } from '../../views/view-helpers/security/collection.ts';
import { service, type Kernel, type Wiring } from '../kernel.ts';
import { accountRepository, passwordHasher } from './accounts.ts';
import { pointcutCompiler, weaver } from './aspects.ts';
import { authenticationManager, firewall, providerNames } from './authentication.ts';
import { translator } from './i18n.ts';
import { securityLogger } from './log.ts';
import { controllerCatalog, dispatcher } from './mvc.ts';
import { formSignatures } from './mapping.ts';
import { objectManager, reflection } from './objects.ts';
import { persistenceManager } from './persistence.ts';
import { entityPrivileges, policyService, privilegeManager, securityContext } from './policy.ts';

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
    securityCollection({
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
