import { isThenable } from '../../base/async/index.ts';
import { isInExecution, ExecutionSlot } from '../../base/execution/index.ts';
import { currentHttpRequest } from '../../http/index.ts';
import type { Account } from './accounts/account.ts';
import type { PolicyService, RoleSet } from './policy/policy-service.ts';
import type { Role } from './policy/role.ts';

/** Who is asking. The roles are fixed when it is made, so nothing that is mapped onto an account can add one. */
interface Identity {
  /** By the name of the provider, in the order of the settings. */
  readonly accounts: ReadonlyMap<string, Account>;
  readonly roleSet: RoleSet;
  readonly csrfToken: string | undefined;
}

const currentIdentity = new ExecutionSlot<Identity>('The security context');
const isUnchecked = new ExecutionSlot<boolean>('Running without authorization checks');

/** The account and roles of the current request. It always stands for that request, so a singleton can hold it. */
export class SecurityContext {
  readonly #policy: PolicyService;

  /** @internal */
  constructor(policy: PolicyService) {
    this.#policy = policy;
  }

  /** That of the first provider which has authenticated one. */
  get account(): Account | null {
    return currentIdentity.get()?.accounts.values().next().value ?? null;
  }

  get isAuthenticated(): boolean {
    return this.account !== null;
  }

  /** With inherited ones, Everybody, and either Anonymous or AuthenticatedUser. */
  get roles(): readonly Role[] {
    return this.roleSet.roles;
  }

  /** What unsafe requests have to send. Only a visitor who is logged in by a session has one, or needs one. */
  get csrfToken(): string | undefined {
    return currentIdentity.get()?.csrfToken;
  }

  /** True within `withoutAuthorizationChecks`, and wherever there is no request, as in a command. */
  get areAuthorizationChecksDisabled(): boolean {
    return isUnchecked.get() ?? (currentHttpRequest.get() === undefined && currentIdentity.get() === undefined);
  }

  /** @internal */
  get roleSet(): RoleSet {
    return currentIdentity.get()?.roleSet ?? this.#policy.anonymous;
  }

  accountOf(providerName: string): Account | null {
    return currentIdentity.get()?.accounts.get(providerName) ?? null;
  }

  hasRole(role: Role | string): boolean {
    const wanted = String(role);
    return this.roles.some(({ identifier }) => identifier === wanted);
  }

  /** Work that runs beside the block stays checked. A `QueryResult` or `Collection` that it returns is read in it. */
  withoutAuthorizationChecks<T>(block: () => PromiseLike<T>): Promise<T>;
  withoutAuthorizationChecks<T>(block: () => T): T;
  withoutAuthorizationChecks(block: () => unknown): unknown {
    const run = (): unknown => {
      const result = block();
      return isThenable(result) ? result.then((value) => value) : result;
    };
    return isInExecution() ? isUnchecked.with(true, run) : run();
  }

  /** @internal From here on the request or command is checked, as these accounts or as nobody. */
  identify(accounts: ReadonlyMap<string, Account>, csrfToken?: string): void {
    const identifiers = [...accounts.values()].flatMap((account) => account.roleIdentifiers);
    const roleSet = accounts.size > 0 ? this.#policy.authenticatedWith(identifiers) : this.#policy.anonymous;
    currentIdentity.set({ accounts, roleSet, csrfToken });
  }
}
