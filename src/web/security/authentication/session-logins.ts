import { createHash, randomBytes } from 'node:crypto';
import type { MaybePromise } from '../../../base/async/index.ts';
import { ExecutionSlot } from '../../../base/execution/index.ts';
import type { PersistenceManager } from '../../../data/persistence/index.ts';
import type { Session } from '../../session/index.ts';
import { Account, accountWith } from '../accounts/account.ts';
import type { LoginRevocations, RevocableLogin } from './login-revocations.ts';

/** A stored account is read afresh for each request. One that a provider made up can only be kept as it was. */
type Login = Partial<RevocableLogin> & {
  /** Stands for the name that the account had at the time. */
  readonly tag: string;
} & ({ readonly identifier: string } | { readonly fields: Partial<Account> });

export interface StoredLogins {
  readonly csrfToken: string;
  /** By the name of the provider. */
  readonly logins: ReadonlyMap<string, Login>;
}

const LOGINS = 'Neos.Flow:Logins';

/** What security keeps in the session. */
export class SessionLogins {
  /** The accounts that this request has logged in, and that were not before. */
  readonly #newcomers = new ExecutionSlot<Set<Account>>('A login');

  constructor(
    private readonly session: Session,
    private readonly persistence: PersistenceManager,
    private readonly revocations: LoginRevocations,
  ) {}

  get isAvailable(): boolean {
    return this.session.isAvailable;
  }

  /** Without a session, it gives undefined at once. */
  read(): MaybePromise<StoredLogins | undefined> {
    return this.session.get<StoredLogins>(LOGINS);
  }

  /** Destroys the session if one of its logins has been ended. */
  async areValid(stored: StoredLogins): Promise<boolean> {
    for (const login of withIds(stored).values()) {
      if (!(await this.revocations.hasEnded(identityTagOf(login), login))) continue;
      await this.destroy();
      return false;
    }
    return true;
  }

  /** Null once the account has expired or is gone. */
  async accountOf(login: Login): Promise<Account | null> {
    const account =
      'fields' in login
        ? accountWith(login.fields)
        : await this.persistence.withoutQueryFilters(() => this.persistence.lookUp(Account, login.identifier));
    return account?.isActive ? account : null;
  }

  async wouldReplaceSomeone(accounts: ReadonlyMap<string, Account>): Promise<boolean> {
    const logins = (await this.read())?.logins;
    return [...accounts].some(([name, account]) => logins?.has(name) && !this.#isOf(account, logins.get(name)!));
  }

  /**
   * Moves the session to a new id and a new CSRF token, so that whoever knew the old ones gains nothing.
   * @param checkedAt When the check of the credentials began.
   */
  async add(accounts: ReadonlyMap<string, Account>, checkedAt: number): Promise<StoredLogins> {
    // An account that was just added must not be taken for a made-up one.
    if ([...accounts.values()].some((account) => this.persistence.isNew(account))) await this.persistence.flush();
    if (await this.wouldReplaceSomeone(accounts)) await this.session.destroy();
    const logins = withIds(await this.read());
    const csrfToken = randomBytes(24).toString('hex');
    for (const [name, account] of accounts) {
      const login = this.#loginOf(account);
      if (!logins.has(name)) this.#newcomers.getOrCreate(() => new Set()).add(account);
      const follows = await this.revocations.latestBefore(identityTagOf(login), checkedAt);
      logins.set(name, { ...login, id: csrfToken, follows });
      for (const tag of tagsOf(login)) this.session.addTag(tag);
    }
    const stored = { csrfToken, logins };
    this.session.set(LOGINS, stored);
    this.session.renewId();
    return stored;
  }

  async destroy(): Promise<void> {
    if (this.session.canBeDestroyed) await this.session.destroy();
  }

  /** Ends the account's other logins. Each session is destroyed when it is next used. */
  async revokeOthersOf(account: Account): Promise<void> {
    await this.revocations.revoke(identityTagOf(this.#loginOf(account)), await this.#currentLoginIdsOf(account));
  }

  /** Counts the sessions. A login that this very request has made is not among them. */
  async destroyAllOf(account: Account, keepsCurrent: boolean): Promise<number> {
    const isSpared = keepsCurrent || this.#newcomers.get()?.has(account);
    const endsCurrent = !isSpared && (await this.#currentLoginIdsOf(account)).length > 0;
    if (isSpared) await this.revokeOthersOf(account);
    else await this.revocations.revoke(identityTagOf(this.#loginOf(account)), []);
    let count = endsCurrent ? 1 : 0;
    for (const tag of tagsOf(this.#loginOf(account))) {
      count += await this.session.destroyOthers(tag, ({ values }) => {
        const logins = (values.get(LOGINS) as StoredLogins | undefined)?.logins.values() ?? [];
        return [...logins].some((login) => this.#isOf(account, login));
      });
    }
    if (endsCurrent) await this.destroy();
    return count;
  }

  /** An account may be logged in at several providers, as for a second factor. */
  async #currentLoginIdsOf(account: Account): Promise<string[]> {
    const logins = [...withIds(await this.read()).values()];
    return logins.filter((login) => this.#isOf(account, login)).map(({ id }) => id);
  }

  #loginOf(account: Account): Login {
    const tag = tagFor([account.accountIdentifier, account.authenticationProviderName]);
    if (this.persistence.isNew(account)) return { tag, fields: { ...account, credentialsSource: null } };
    return { tag, identifier: this.persistence.identifierOf(account)! };
  }

  /** A name can change, and pass to another account. It counts only where one of the two has nothing else. */
  #isOf(account: Account, login: Login): boolean {
    const own = this.#loginOf(account);
    return 'identifier' in own && 'identifier' in login ? own.identifier === login.identifier : own.tag === login.tag;
  }
}

/** A login's id is the CSRF token that it began with. Those of earlier releases have none. */
function withIds(stored: StoredLogins | undefined): Map<string, Login & RevocableLogin> {
  return new Map([...(stored?.logins ?? [])].map(([name, login]) => [name, { id: stored!.csrfToken, ...login }]));
}

function identityTagOf(login: Login): string {
  return 'identifier' in login ? tagFor([login.identifier]) : login.tag;
}

function tagsOf(login: Login): Set<string> {
  return new Set([identityTagOf(login), login.tag]);
}

function tagFor(parts: readonly string[]): string {
  return `account_${createHash('sha256').update(JSON.stringify(parts)).digest('hex')}`;
}
