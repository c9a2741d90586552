import type { MillraceError } from '../../../base/errors/index.ts';
import type { MaybePromise } from '../../../base/async/index.ts';
import { ExecutionSlot } from '../../../base/execution/index.ts';
import { currentHttpRequest, type HttpRequest, type HttpResponse } from '../../../http/index.ts';
import type { Session } from '../../session/index.ts';
import { ActionRequest } from '../../mvc/index.ts';
import type { Account } from '../accounts/account.ts';
import { crossSiteRefusal, type CrossSiteProtection } from '../cross-site-protection.ts';
import { securityError } from '../errors.ts';
import { matchesAll } from '../request-patterns.ts';
import type { SecurityContext } from '../security-context.ts';
import type { CredentialCheck, SentCredentials } from './credential-check.ts';
import { challengeOf, entryProviderFor } from './entry-provider.ts';
import type { InterceptedRequest } from './intercepted-request.ts';
import { allowsCrossSite, isSessionless, type ConfiguredProvider } from './provider.ts';
import type { SessionLogins, StoredLogins } from './session-logins.ts';

export type AuthenticationStrategy = 'anyToken' | 'allTokens' | 'oneToken' | 'atLeastOneToken';

export interface AuthenticationOptions {
  readonly providers: readonly ConfiguredProvider[];
  readonly strategy: AuthenticationStrategy;
  readonly context: SecurityContext;
  readonly session: Session;
  readonly logins: SessionLogins;
  readonly intercepted: InterceptedRequest;
  readonly crossSite: CrossSiteProtection;
  readonly credentialCheck: CredentialCheck;
  readonly signals: {
    readonly authenticatedToken: (account: Account, providerName: string) => MaybePromise<void>;
    readonly loggedOut: (account: Account | null) => MaybePromise<void>;
  };
}

interface CrossSiteOptions {
  /** For a request that is meant to come from another site, and that the action has verified itself. */
  readonly allowCrossSite?: boolean;
}

const PASS_THE_OPTION = 'pass { allowCrossSite: true }';

/** How far one request has got. */
interface Progress {
  readonly request: HttpRequest;
  /** The providers whose patterns match. */
  readonly providers: readonly ConfiguredProvider[];
  readonly accounts: Map<ConfiguredProvider, Account>;
  stored?: StoredLogins | undefined;
  sent?: SentCredentials;
  hasLoggedIn?: boolean;
  checking?: Promise<void>;
}

/** Logs visitors in and out. */
export class AuthenticationManager {
  /** @internal Only `millrace/testing` sets it. An account that it gives takes the place of all providers. */
  standIn: (() => Promise<Account> | undefined) | undefined;
  readonly #options: AuthenticationOptions;
  readonly #progress = new ExecutionSlot<Progress>('Authentication');
  readonly #earlyResumption = new ExecutionSlot<{ readonly done: Promise<void> | undefined }>('Authentication');

  /** @internal */
  constructor(options: AuthenticationOptions) {
    this.#options = options;
  }

  /** @internal */
  get isInUse(): boolean {
    return this.#options.providers.length > 0 || this.standIn !== undefined;
  }

  /** @internal Whether this request has begun a login that lasts. */
  get hasJustLoggedIn(): boolean {
    return this.#progress.get()?.hasLoggedIn ?? false;
  }

  /** @internal Whether someone is logged in, and no credentials of this request were wrong for all their providers. */
  get hasSucceeded(): boolean {
    const { sent, accounts } = this.#progress.get() ?? {};
    const isAccepted = !sent?.size || [...sent.keys()].some((provider) => accounts!.has(provider));
    return isAccepted && this.#options.context.isAuthenticated;
  }

  /**
   * Logs the visitor in without credentials, as after a registration. For a new account, it writes all changes.
   *
   * @example
   * await authentication.login(invitation.account, 'DefaultProvider', { allowCrossSite: true });
   */
  async login(
    account: Account,
    providerName = account.authenticationProviderName,
    { allowCrossSite = false }: CrossSiteOptions = {},
  ): Promise<void> {
    const provider = this.#options.providers.find(({ name }) => name === providerName);
    const progress = this.#progress.get();
    if (provider === undefined || isSessionless(provider) || progress === undefined) {
      throw securityError('SECURITY_CONFIGURATION', `Nobody can be logged in at the provider "${providerName}" here.`, {
        hint: 'It takes a request, and a configured provider whose token uses the session.',
      });
    }
    if (!account.isActive) throw securityError('ACCESS_DENIED', 'The account has expired.');
    if (!allowCrossSite && !this.#options.crossSite.allowsLogin(progress.request)) {
      throw crossSiteRefusal('log you in', PASS_THE_OPTION);
    }
    await this.#admit(progress, new Map([[provider, account]]), Date.now(), allowCrossSite);
  }

  /** Destroys the session, with the logins of all providers. */
  async logout({ allowCrossSite = false }: CrossSiteOptions = {}): Promise<void> {
    const { context, crossSite, logins, intercepted, signals } = this.#options;
    const request = currentHttpRequest.get();
    if (!allowCrossSite && request && crossSite.isForeign(request)) {
      // An action that a mail links to may log out just in case, and then log in.
      if (crossSite.allowsLogin(request) && (await logins.read()) === undefined) return;
      this.#refuseForeignLogout();
    }
    intercepted.forget();
    const { account } = context;
    await logins.destroy();
    const progress = this.#progress.get();
    if (progress === undefined) return;
    progress.accounts.clear();
    progress.stored = undefined;
    this.#publish(progress);
    await signals.loggedOut(account);
  }

  /**
   * Logs an account out everywhere, and gives the number of sessions.
   *
   * @example
   * await authentication.destroySessionsOf(account, { keepCurrent: true });
   */
  destroySessionsOf(account: Account, { keepCurrent = false } = {}): Promise<number> {
    return this.#options.logins.destroyAllOf(account, keepCurrent);
  }

  /** The path and query of the page that asked for the login. It is forgotten once taken. */
  takeInterceptedUri(): Promise<string | undefined> {
    return this.#options.intercepted.takeUri();
  }

  /** @internal Takes up the logins of the session. Without its cookie, nothing is read or waited for. */
  resume(request: ActionRequest): Promise<void> | undefined {
    const { context, logins } = this.#options;
    const standIn = this.standIn?.();
    if (standIn) return this.#actAs(standIn);
    const providers = this.#options.providers.filter(({ patterns }) => matchesAll(patterns, request));
    const progress: Progress = { request: request.httpRequest, providers, accounts: new Map() };
    if (this.#progress.get()) context.identify(new Map());
    this.#progress.set(progress);
    const reading = providers.every(isSessionless) ? undefined : logins.read();
    return reading && this.#restore(progress, reading);
  }

  /** @internal For a further page in the same request, which other providers may be responsible for. */
  resumeIfDifferent(request: ActionRequest): Promise<void> | undefined {
    const earlier = this.#progress.get()?.providers;
    const differs = (provider: ConfiguredProvider): boolean =>
      matchesAll(provider.patterns, request) !== earlier!.includes(provider);
    return earlier && this.#options.providers.some(differs) ? this.resume(request) : undefined;
  }

  /** @internal Those of this request, and those that the session has at providers whose patterns do not match it. */
  async allAccounts(): Promise<Account[]> {
    const { logins } = this.#options;
    const progress = this.#progress.get();
    if (progress === undefined) return [];
    const accounts: (Account | null)[] = [...progress.accounts.values()];
    const stored = logins.isAvailable ? await logins.read() : undefined;
    for (const [name, login] of stored && (await logins.areValid(stored)) ? stored.logins : []) {
      if (!progress.providers.some((provider) => provider.name === name)) accounts.push(await logins.accountOf(login));
    }
    return accounts.filter((account) => account !== null);
  }

  /** @internal For entities that are read before the middleware, as by session-scoped objects and route parts. */
  resumeEarly(): Promise<void> | undefined {
    const started = this.#earlyResumption.get();
    if (started || this.#progress.get()) return started?.done;
    const request = currentHttpRequest.get();
    if (request === undefined || !this.isInUse || !this.#options.logins.isAvailable) return undefined;
    const done = this.resume(new ActionRequest(request))?.then(() => this.#earlyResumption.set({ done: undefined }));
    this.#earlyResumption.set({ done });
    return done;
  }

  /** @internal Checks what the request sent, once. */
  checkCredentials(): Promise<void> | undefined {
    const progress = this.#progress.get();
    if (progress === undefined || progress.sent) return progress?.checking;
    const sent = (progress.sent = this.#options.credentialCheck.find(progress.request, progress.providers));
    return sent.size === 0 ? undefined : (progress.checking = this.#check(progress, sent));
  }

  /** @internal */
  async requireAuthentication(): Promise<void> {
    await this.checkCredentials();
    if (!this.#options.context.isAuthenticated) throw this.#loginRequired('A firewall filter asks for it.');
  }

  /** @internal Someone who is not logged in is asked to, unless the strategy says that nobody has to. */
  refusal(explanation: string): MillraceError {
    const { context, strategy } = this.#options;
    if (!context.isAuthenticated && strategy !== 'anyToken') return this.#loginRequired(explanation);
    return securityError('ACCESS_DENIED', 'Access is denied.', { hint: explanation });
  }

  /** @internal The answer of an entry point, if one applies. */
  startAuthentication(): MaybePromise<HttpResponse> | undefined {
    const progress = this.#progress.get();
    const provider = progress && entryProviderFor(progress.request, openProvidersOf(progress), progress.sent);
    if (provider === undefined) return undefined;
    if (!isSessionless(provider)) this.#options.intercepted.remember(progress!.request);
    return provider.entryPoint!.instance().startAuthentication(progress!.request, provider.entryPoint!.options);
  }

  async #actAs(standIn: Promise<Account>): Promise<void> {
    const account = await standIn;
    this.#options.session.markAsPersonal();
    this.#options.context.identify(new Map([[account.authenticationProviderName, account]]));
  }

  async #restore(progress: Progress, reading: MaybePromise<StoredLogins | undefined>): Promise<void> {
    const stored = await reading;
    if (stored === undefined || !(await this.#options.logins.areValid(stored))) return;
    progress.stored = stored;
    for (const provider of progress.providers) {
      const login = isSessionless(provider) ? undefined : stored.logins.get(provider.name);
      const account = login && (await this.#options.logins.accountOf(login));
      if (account) progress.accounts.set(provider, account);
    }
    this.#publish(progress);
  }

  async #check(progress: Progress, sent: SentCredentials): Promise<void> {
    const { context, credentialCheck, strategy } = this.#options;
    for (const provider of sent.keys()) progress.accounts.delete(provider);
    this.#publish(progress);
    const checkedAt = Date.now();
    const accepted = await context.withoutAuthorizationChecks(() =>
      credentialCheck.run(progress.request, sent, strategy === 'oneToken'),
    );
    await this.#admit(progress, accepted, checkedAt, [...accepted.keys()].every(allowsCrossSite));
  }

  async #admit(
    progress: Progress,
    accepted: ReadonlyMap<ConfiguredProvider, Account>,
    checkedAt: number,
    allowCrossSite: boolean,
  ): Promise<void> {
    const { logins, signals } = this.#options;
    const lasting = new Map<string, Account>();
    for (const [provider, account] of accepted) if (!isSessionless(provider)) lasting.set(provider.name, account);
    if (lasting.size > 0) {
      if (!allowCrossSite && (await logins.wouldReplaceSomeone(lasting))) this.#refuseForeignLogout();
      const stored = (progress.stored = await logins.add(lasting, checkedAt));
      progress.hasLoggedIn = true;
      // Taking someone's place ends their other logins too.
      for (const provider of progress.accounts.keys()) {
        if (!isSessionless(provider) && !stored.logins.has(provider.name)) progress.accounts.delete(provider);
      }
    }
    for (const [provider, account] of accepted) progress.accounts.set(provider, account);
    this.#publish(progress);
    for (const [{ name }, account] of accepted) await signals.authenticatedToken(account, name);
  }

  #loginRequired(hint: string): MillraceError {
    const progress = this.#progress.get();
    const challenge = progress && challengeOf(openProvidersOf(progress), progress.sent);
    const error = securityError('AUTHENTICATION_REQUIRED', 'You have to log in first.', { hint });
    return challenge ? Object.assign(error, { challenge }) : error;
  }

  #refuseForeignLogout(): void {
    const request = currentHttpRequest.get();
    if (request && this.#options.crossSite.isForeign(request)) throw crossSiteRefusal('log you out', PASS_THE_OPTION);
  }

  #publish({ providers, accounts, stored }: Progress): void {
    const { context, session, strategy } = this.#options;
    if (accounts.size > 0) session.markAsPersonal();
    const authenticated = providers.filter((provider) => accounts.has(provider));
    const isEnough = strategy !== 'allTokens' || authenticated.length === providers.length;
    const counted = isEnough ? authenticated.slice(0, strategy === 'oneToken' ? 1 : undefined) : [];
    const csrfToken = authenticated.every(isSessionless) ? undefined : stored?.csrfToken;
    context.identify(new Map(counted.map((provider) => [provider.name, accounts.get(provider)!])), csrfToken);
  }
}

function openProvidersOf({ providers, accounts }: Progress): ConfiguredProvider[] {
  return providers.filter((provider) => !accounts.has(provider));
}
