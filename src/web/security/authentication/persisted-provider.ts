import type { HashService } from '../../../core/signing/index.ts';
import type { Database } from '../../../data/database/index.ts';
import type { AccountRepository } from '../accounts/account-repository.ts';
import { ACCOUNT_TABLE, isAccountIdentifier, type Account } from '../accounts/account.ts';
import type { PasswordHasher } from '../accounts/password-hasher.ts';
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
  ) {}

  /** It runs the same statements and one hash, whether or not the account exists. */
  async authenticate(
    { username = '', password = '' }: Credentials,
    configuration: ProviderConfiguration,
  ): Promise<Account | null> {
    if (!isAccountIdentifier(username)) return null;
    const providerName = String(configuration.options.lookupProviderName ?? configuration.name);
    const account = await this.accounts.findActiveByAccountIdentifierAndAuthenticationProviderName(
      username,
      providerName,
    );
    const decoy = await this.#decoyFor(username, providerName);
    const fits = await this.hasher.validatePassword(password, account?.credentialsSource || decoy);
    if (fits && account?.credentialsSource) return this.#recordSuccess(account);
    // Not through the unit of work, which a GET request or a later error would drop.
    const count = 'failedauthenticationcount = COALESCE(failedauthenticationcount, 0) + 1';
    await this.database.execute(`UPDATE ${ACCOUNT_TABLE} SET ${count} WHERE ${THE_ACCOUNT}`, [username, providerName]);
    return null;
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
