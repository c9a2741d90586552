import { createHash, randomBytes } from 'node:crypto';
import type { MaybePromise } from '../../../base/async/index.ts';
import type { HttpRequest } from '../../../http/index.ts';
import type { PersistenceManager } from '../../../data/persistence/index.ts';
import type { Session } from '../../session/index.ts';
import { Account, accountWith } from '../accounts/account.ts';

/** A stored account is read afresh for each request. One that a provider made up can only be kept as it was. */
type Login = { readonly tag: string } & ({ readonly identifier: string } | { readonly fields: Partial<Account> });

export interface StoredLogins {
  readonly csrfToken: string;
  /** By the name of the provider. */
  readonly logins: ReadonlyMap<string, Login>;
}

const LOGINS = 'Neos.Flow:Logins';
const INTERCEPTED_URI = 'Neos.Flow:InterceptedUri';

/** What security keeps in the session. */
export class SessionLogins {
  constructor(
    private readonly session: Session,
    private readonly persistence: PersistenceManager,
  ) {}

  get isAvailable(): boolean {
    return this.session.isAvailable;
  }

  /** Without a session, it gives undefined at once. */
  read(): MaybePromise<StoredLogins | undefined> {
    return this.session.get<StoredLogins>(LOGINS);
  }

  /** Null once the account has expired or is gone. */
  async accountOf(login: Login): Promise<Account | null> {
    const account =
      'fields' in login
        ? accountWith(login.fields)
        : await this.persistence.withoutQueryFilters(() => this.persistence.lookUp(Account, login.identifier));
    return account?.isActive ? account : null;
  }

  /** Moves the session to a new id and a new CSRF token, so that whoever knew the old ones gains nothing. */
  async add(accounts: ReadonlyMap<string, Account>): Promise<StoredLogins> {
    // An account that was just added must not be taken for a made-up one.
    if ([...accounts.values()].some((account) => this.persistence.isNew(account))) await this.persistence.flush();
    const logins = new Map((await this.read())?.logins);
    const replacesSomeone = [...accounts].some(
      ([name, account]) => logins.has(name) && logins.get(name)!.tag !== tagOf(account),
    );
    if (replacesSomeone) {
      logins.clear();
      await this.session.destroy();
    }
    for (const [name, account] of accounts) {
      const tag = tagOf(account);
      const isStored = !this.persistence.isNew(account);
      const fields = { ...account, credentialsSource: null };
      logins.set(name, isStored ? { tag, identifier: this.persistence.identifierOf(account)! } : { tag, fields });
      this.session.addTag(tag);
    }
    const stored = { csrfToken: randomBytes(24).toString('hex'), logins };
    this.session.set(LOGINS, stored);
    this.session.renewId();
    return stored;
  }

  async destroy(): Promise<void> {
    if (this.session.canBeDestroyed) await this.session.destroy();
  }

  destroyAllOf(account: Account): Promise<number> {
    return this.session.destroyByTag(tagOf(account));
  }

  /** Only a page can be returned to: not a form that was sent, and not what a page fetched. */
  intercept(request: HttpRequest): void {
    const isPage = request.method === 'GET' && (request.header('sec-fetch-dest') ?? 'document') === 'document';
    if (!isPage || !this.session.isAvailable) return;
    // A browser reads two slashes or backslashes at the start as another host.
    const path = request.path.replace(/^[/\\]*/, '/');
    this.session.set(INTERCEPTED_URI, path + (request.queryString && `?${request.queryString}`));
  }

  async takeInterceptedUri(): Promise<string | undefined> {
    const uri = await this.session.get<string>(INTERCEPTED_URI);
    if (uri !== undefined) this.session.remove(INTERCEPTED_URI);
    return uri;
  }
}

function tagOf({ accountIdentifier, authenticationProviderName }: Account): string {
  const name = JSON.stringify([accountIdentifier, authenticationProviderName]);
  return `account_${createHash('sha256').update(name).digest('hex')}`;
}
