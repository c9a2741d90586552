import type { Logger } from '../../../core/log/index.ts';
import type { HashService } from '../../../core/signing/index.ts';
import type { Database } from '../../../data/database/index.ts';
import type { AccountRepository } from '../accounts/account-repository.ts';
import { ACCOUNT_TABLE, isAccountIdentifier, type Account } from '../accounts/account.ts';
import type { PasswordHasher } from '../accounts/password-hasher.ts';
import { foldName, type ThrottledAccount } from './login-throttle.ts';
import type { AuthenticationProvider, ProviderConfiguration } from './provider.ts';
import type { Credentials } from './tokens.ts';

const THE_ACCOUNT = 'accountidentifier = ? AND authenticationprovidername = ?';
/** HTTP Basic logs in with every request, and need not write each time. */
const RECORDING_INTERVAL = 60_000;

/** Checks a username and password against the account table. */
export class PersistedUsernamePasswordProvider implements AuthenticationProvider {
  constructor(
    private readonly accounts: AccountRepository,
    private readonly hasher: PasswordHasher,
    private readonly database: Database,
    private readonly hashService: HashService,
    private readonly logger: Logger,
  ) {}

  /** It runs the same statements and one hash, whether or not the account exists. */
  async authenticate(
    { username = '', password = '' }: Credentials,
    configuration: ProviderConfiguration,
  ): Promise<Account | null> {
    if (!isAccountIdentifier(username)) return null;
    const providerName = lookupNameOf(configuration);
    const account = await this.accounts.findActiveByAccountIdentifierAndAuthenticationProviderName(
      username,
      providerName,
    );
    const decoy = await this.#decoyFor(username, providerName);
    const fits = await this.hasher.validatePassword(password, account?.credentialsSource || decoy);
    if (fits && account?.credentialsSource) {
      await this.#renewHash(account, password).catch((error) => this.#warn('A hash could not be renewed.', error));
      return this.#recordSuccess(account);
    }
    // Not through the unit of work, which a GET request or a later error would drop.
    const count = 'failedauthenticationcount = COALESCE(failedauthenticationcount, 0) + 1';
    await this.database
      .execute(`UPDATE ${ACCOUNT_TABLE} SET ${count} WHERE ${THE_ACCOUNT}`, [username, providerName])
      // The throttle forgives an outage, which here would give the answer away for free.
      .catch((error) => this.#warn('A failed login could not be recorded.', error));
    return null;
  }

  /** Spellings count together where the database takes them for one name, whether or not an account has it. */
  async throttledAccountOf(username: string, configuration: ProviderConfiguration): Promise<ThrottledAccount> {
    const providerName = lookupNameOf(configuration);
    if (!isAccountIdentifier(username)) return { providerName, name: '', spelling: '' };
    const [row] = await this.database.query<{ accountidentifier: string }>(
      `SELECT accountidentifier FROM ${ACCOUNT_TABLE} WHERE ${THE_ACCOUNT}`,
      [username, providerName],
    );
    const spelling = row?.accountidentifier ?? username;
    const folded = foldName(spelling);
    const name = folded === spelling || (await this.#areOneName(spelling, folded)) ? folded : spelling;
    return { providerName, name, spelling: name };
  }

  /** The empty half of the union lends the comparison the collation of the column. */
  async #areOneName(one: string, other: string): Promise<boolean> {
    const names = `SELECT accountidentifier FROM ${ACCOUNT_TABLE} WHERE 1 = 0 UNION ALL SELECT ?`;
    const rows = await this.database.query(`SELECT 1 FROM (${names}) spelt WHERE accountidentifier = ?`, [one, other]);
    return rows.length > 0;
  }

  /** Past the unit of work, so it is no change of the password, and only if nobody has made one meanwhile. */
  async #renewHash(account: Account, password: string): Promise<void> {
    const outdated = account.credentialsSource!;
    if (!this.hasher.needsRehash(outdated)) return;
    await this.database.execute(
      `UPDATE ${ACCOUNT_TABLE} SET credentialssource = ? WHERE ${THE_ACCOUNT} AND credentialssource = ?`,
      [
        await this.hasher.hashPassword(password),
        account.accountIdentifier,
        account.authenticationProviderName,
        outdated,
      ],
    );
  }

  #warn(message: string, error: unknown): void {
    this.logger.warning(message, { error });
  }

  /**
   * The hash of some account, and always the same for one name. Stored hashes differ in cost from each other and from
   * the settings, so only a real one takes as long as those do.
   */
  async #decoyFor(username: string, providerName: string): Promise<string> {
    const position = Buffer.from(this.hashService.generateHmac(username, 'decoy'), 'base64url').toString('hex', 0, 4);
    const firstFrom = async (start: string): Promise<string | undefined> => {
      const [row] = await this.database.query<{ credentialssource: string }>(
        `SELECT credentialssource FROM ${ACCOUNT_TABLE}
         WHERE persistence_object_identifier >= ? AND authenticationprovidername = ? AND credentialssource LIKE '%=>%'
         ORDER BY persistence_object_identifier LIMIT 1`,
        [start, providerName],
      );
      return row?.credentialssource;
    };
    return (await firstFrom(position)) ?? (await firstFrom('')) ?? '';
  }

  async #recordSuccess(account: Account): Promise<Account> {
    const last = account.lastSuccessfulAuthenticationDate?.getTime() ?? 0;
    if (!account.failedAuthenticationCount && Date.now() - last < RECORDING_INTERVAL) return account;
    // The entity keeps its values, or it would count as changed and never written.
    await this.database.execute(
      `UPDATE ${ACCOUNT_TABLE} SET failedauthenticationcount = 0, lastsuccessfulauthenticationdate = ? WHERE ${THE_ACCOUNT}`,
      [new Date(), account.accountIdentifier, account.authenticationProviderName],
    );
    return account;
  }
}

function lookupNameOf({ name, options }: ProviderConfiguration): string {
  return String(options.lookupProviderName ?? name);
}
