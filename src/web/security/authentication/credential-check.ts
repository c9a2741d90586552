import type { Logger } from '../../../core/log/index.ts';
import type { HttpRequest } from '../../../http/index.ts';
import type { PersistenceManager } from '../../../data/persistence/index.ts';
import { Account } from '../accounts/account.ts';
import type { HashingQueue } from '../accounts/hashing-queue.ts';
import { crossSiteRefusal, type CrossSiteProtection } from '../cross-site-protection.ts';
import { securityError } from '../errors.ts';
import { foldName, type LoginThrottle, type ThrottledAccount } from './login-throttle.ts';
import { PersistedUsernamePasswordProvider } from './persisted-provider.ts';
import { allowsCrossSite, isSessionless, type ConfiguredProvider } from './provider.ts';
import { areGuessable, type Credentials } from './tokens.ts';

export type SentCredentials = ReadonlyMap<ConfiguredProvider, Credentials>;

/** Puts the credentials of one request before their providers. */
export class CredentialCheck {
  constructor(
    private readonly crossSite: CrossSiteProtection,
    private readonly throttle: LoginThrottle,
    private readonly hashing: HashingQueue,
    private readonly persistence: PersistenceManager,
    private readonly logger: Logger,
  ) {}

  /** What the request sent, without what another site had it send. */
  find(request: HttpRequest, providers: readonly ConfiguredProvider[]): SentCredentials {
    const sent = new Map<ConfiguredProvider, Credentials>();
    for (const provider of providers) {
      const credentials = provider.token.instance().credentialsOf(request, provider.token.options);
      if (credentials && this.#mayLogIn(request, provider, credentials)) sent.set(provider, credentials);
    }
    return sent;
  }

  async run(
    request: HttpRequest,
    sent: SentCredentials,
    stopsAtFirst: boolean,
  ): Promise<Map<ConfiguredProvider, Account>> {
    const accepted = new Map<ConfiguredProvider, Account>();
    const isDone = (): boolean => stopsAtFirst && accepted.size > 0;
    for (const providers of groupedByCredentials(sent)) {
      if (isDone()) break;
      const credentials = sent.get(providers[0]!)!;
      await this.#throttled(providers, credentials, request, async () => {
        for (const provider of providers) {
          const account = isDone() ? null : await this.#ask(provider, credentials, request);
          if (account) accepted.set(provider, account);
        }
        return providers.filter((provider) => accepted.has(provider));
      });
    }
    // A provider may have created or changed the account, even in a GET request.
    if (accepted.size > 0) await this.persistence.flush();
    return accepted;
  }

  #mayLogIn(request: HttpRequest, provider: ConfiguredProvider, { password }: Credentials): boolean {
    if (allowsCrossSite(provider) || !this.crossSite.isForeign(request)) return true;
    if (password === undefined && this.crossSite.allowsLogin(request)) return true;
    const refusal = crossSiteRefusal('log you in', 'give the token allowsCrossSite = true');
    if (password !== undefined || !request.isSafe) throw refusal;
    // A token may find a cookie or a proxy's header in every request, and links to this site must still work.
    this.logger.notice('Credentials in a request from another site were ignored.', {
      provider: provider.name,
      cause: refusal.hint,
    });
    return false;
  }

  /** @param check Gives the providers that accepted the credentials. */
  async #throttled(
    providers: readonly ConfiguredProvider[],
    credentials: Credentials,
    request: HttpRequest,
    check: () => Promise<ConfiguredProvider[]>,
  ): Promise<void> {
    if (!areGuessable(credentials)) return void (await check());
    this.hashing.refuseIfFull();
    const accounts = new Map<ConfiguredProvider, ThrottledAccount>();
    const username = String(credentials.username ?? '');
    for (const provider of providers) accounts.set(provider, await throttledAccountOf(provider, username));
    await this.throttle.attempt([...accounts.values()], request.clientAddress, async () =>
      (await check()).map((provider) => accounts.get(provider)!),
    );
  }

  async #ask(configured: ConfiguredProvider, credentials: Credentials, request: HttpRequest): Promise<Account | null> {
    const { name, provider } = configured;
    const account = await provider.instance().authenticate(credentials, { name, options: provider.options });
    if (account && !(account instanceof Account)) {
      throw securityError(
        'SECURITY_CONFIGURATION',
        `${provider.objectName}.authenticate() must give an Account or null.`,
      );
    }
    const facts = { provider: name, clientAddress: request.clientAddress };
    if (account?.isActive) {
      const severity = isSessionless(configured) ? 'debug' : 'info';
      this.logger[severity]('A login succeeded.', { ...facts, account: account.accountIdentifier });
      return account;
    }
    this.logger.notice('A login failed.', { ...facts, account: String(credentials.username ?? '').slice(0, 255) });
    return null;
  }
}

/** Which spellings an application's own provider takes for one name is not known, so all that may be count together. */
async function throttledAccountOf({ name, provider }: ConfiguredProvider, username: string): Promise<ThrottledAccount> {
  const instance = provider.instance();
  return instance instanceof PersistedUsernamePasswordProvider
    ? instance.throttledAccountOf(username, { name, options: provider.options })
    : { providerName: name, name: foldName(username), spelling: username };
}

/** Providers that read the same form are a chain of fallbacks, and one attempt to the throttle. */
function groupedByCredentials(sent: SentCredentials): Iterable<ConfiguredProvider[]> {
  const groups = new Map<string, ConfiguredProvider[]>();
  for (const [provider, credentials] of sent) {
    const key = JSON.stringify(credentials);
    groups.set(key, [...(groups.get(key) ?? []), provider]);
  }
  return groups.values();
}
