import { AsyncLocalStorage } from 'node:async_hooks';
import type { Kernel } from '../../core/kernel/index.ts';
import { persistenceManager } from '../../data/persistence/index.ts';
import {
  Account,
  accountWith,
  assignable,
  authenticationManager,
  policyService,
  securityContext,
} from '../../web/security/index.ts';
import { testingError } from './errors.ts';

/** Whom a test acts as: an account, or someone who is logged in with these roles. With neither, nobody. */
export interface TestActor {
  readonly roles?: readonly string[] | undefined;
  readonly account?: Account | undefined;
}

/** The actor travels with the call and not in the request, so nothing that arrives over a socket can name one. */
export class Acting {
  readonly #current = new AsyncLocalStorage<TestActor>();

  constructor(private readonly kernel: Kernel) {}

  /** Wraps the way in which a browser sends its requests. */
  sender(actor: TestActor, send: (request: Request) => Promise<Response>): typeof send {
    if (!this.#isSomeone(actor)) return send;
    authenticationManager(this.kernel).standIn ??= () => {
      const current = this.#current.getStore();
      return current && this.#accountOf(current);
    };
    return (request) => this.#current.run(actor, send, request);
  }

  /** Has the current execution checked as the actor. */
  async enter(actor: TestActor): Promise<void> {
    const accounts = this.#isSomeone(actor) ? [await this.#accountOf(actor)] : [];
    securityContext(this.kernel).identify(new Map(accounts.map((one) => [one.authenticationProviderName, one])));
  }

  #isSomeone({ roles, account }: TestActor): boolean {
    if (roles && account) throw testingError('TESTING_ACTOR_INVALID', 'Give either roles or an account, not both.');
    for (const role of roles ?? []) assignable(policyService(this.kernel).getRole(role));
    return roles !== undefined || account !== undefined;
  }

  async #accountOf({ roles = [], account }: TestActor): Promise<Account> {
    if (account === undefined) {
      return accountWith({
        accountIdentifier: 'test',
        authenticationProviderName: 'DefaultProvider',
        roleIdentifiers: [...roles],
      });
    }
    const persistence = persistenceManager(this.kernel);
    if (persistence.isNew(account)) return account;
    const stored = await persistence.withoutQueryFilters(() =>
      persistence.lookUp(Account, persistence.identifierOf(account)!),
    );
    if (stored?.isActive) return stored;
    throw testingError('TESTING_ACTOR_INVALID', `The account "${account.accountIdentifier}" has expired or is gone.`);
  }
}
