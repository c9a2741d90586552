import type { Logger } from '../../../core/log/index.ts';
import type { HttpRequest } from '../../../http/index.ts';
import type { PersistenceManager } from '../../../data/persistence/index.ts';
import { Account } from '../accounts/account.ts';
import { securityError } from '../errors.ts';
import type { LoginThrottle } from './login-throttle.ts';
import { isSessionless, type ConfiguredProvider } from './provider.ts';
import type { Credentials } from './tokens.ts';

export type SentCredentials = ReadonlyMap<ConfiguredProvider, Credentials>;

/** Puts the credentials of one request before their providers. */
export class CredentialCheck {
  constructor(
    private readonly throttle: LoginThrottle,
    private readonly persistence: PersistenceManager,
    private readonly logger: Logger,
  ) {}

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
      await this.throttle.attempt(credentials, request.clientAddress, async () => {
        for (const provider of providers) {
          const account = isDone() ? null : await this.#ask(provider, credentials, request);
          if (account) accepted.set(provider, account);
        }
        return providers.some((provider) => accepted.has(provider));
      });
    }
    // A provider may have created or changed the account, even in a GET request.
    if (accepted.size > 0) await this.persistence.flush();
    return accepted;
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

/** Providers that read the same form are a chain of fallbacks, and one attempt to the throttle. */
function groupedByCredentials(sent: SentCredentials): Iterable<ConfiguredProvider[]> {
  const groups = new Map<string, ConfiguredProvider[]>();
  for (const [provider, credentials] of sent) {
    const key = JSON.stringify(credentials);
    groups.set(key, [...(groups.get(key) ?? []), provider]);
  }
  return groups.values();
}
