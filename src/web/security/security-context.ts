import { isThenable } from '../../base/async/index.ts';
import { ExecutionSlot, isInExecution } from '../../base/execution/index.ts';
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

/** The account and roles of the current request. It always stands for that request, so a singleton can hold it. */
export class SecurityContext {
  readonly #policy: PolicyService;
  readonly #identity = new ExecutionSlot<Identity>('The security context');
  readonly #isUnchecked = new ExecutionSlot<boolean>('Running without authorization checks');

  /** @internal */
  constructor(policy: PolicyService) {
    this.#policy = policy;
  }

  /** That of the first provider which has authenticated one. */
  get account(): Account | null {
    return this.#identity.get()?.accounts.values().next().value ?? null;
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
    return this.#identity.get()?.csrfToken;
  }

  /** True within `withoutAuthorizationChecks`, and wherever there is no request, as in a command. */
  get areAuthorizationChecksDisabled(): boolean {
    return this.#isUnchecked.get() ?? (currentHttpRequest.get() === undefined && this.#identity.get() === undefined);
  }

  /** @internal Whether the checks hold again once the caller has left `withoutAuthorizationChecks`. */
  get areChecksLifted(): boolean {
    return this.#isUnchecked.get() === true;
  }

  /** @internal */
  get roleSet(): RoleSet {
    return this.#identity.get()?.roleSet ?? this.#policy.anonymous;
  }

  accountOf(providerName: string): Account | null {
    return this.#identity.get()?.accounts.get(providerName) ?? null;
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
    return isInExecution() ? this.#isUnchecked.with(true, run) : run();
  }

  /** @internal From here on the request or command is checked, as these accounts or as nobody. */
  identify(accounts: ReadonlyMap<string, Account>, csrfToken?: string): void {
    const identifiers = [...accounts.values()].flatMap((account) => account.roleIdentifiers);
    const roleSet = accounts.size > 0 ? this.#policy.authenticatedWith(identifiers) : this.#policy.anonymous;
    this.#identity.set({ accounts, roleSet, csrfToken });
  }
}
