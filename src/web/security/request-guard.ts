import type { MaybePromise } from '../../base/async/index.ts';
import { service } from '../../core/kernel/index.ts';
import { hashService, type HashService } from '../../core/signing/index.ts';
import { persistenceManager, type PersistenceManager } from '../../data/persistence/index.ts';
import type { ActionRequest, RequestGuard } from '../mvc/index.ts';
import type { Account } from './accounts/account.ts';
import type { AuthenticationManager } from './authentication/authentication-manager.ts';
import { authenticationManager, firewall } from './authentication/services.ts';
import type { Firewall } from './firewall.ts';
import { securityContext } from './policy/services.ts';
import type { SecurityContext } from './security-context.ts';

/** 132 bits. */
const TAG_LENGTH = 22;

/** Gives forwards, sub-requests and the way back to a form the checks of the security middleware. */
class SecurityRequestGuard implements RequestGuard {
  constructor(
    private readonly firewall: Firewall,
    private readonly authentication: AuthenticationManager,
    private readonly context: SecurityContext,
    private readonly persistence: PersistenceManager,
    private readonly hashService: HashService,
  ) {}

  checkInner(request: ActionRequest): MaybePromise<void> {
    if (this.context.areAuthorizationChecksDisabled) return undefined;
    return this.firewall.checkInner(request, this.authentication.hasJustLoggedIn);
  }

  async checkPage(request: ActionRequest): Promise<void> {
    if (!this.firewall.hasChecked) return;
    await this.authentication.resumeIfDifferent(request);
    await this.firewall.check(request);
    await this.authentication.checkCredentials();
  }

  accountTag(): string | undefined {
    const { account } = this.context;
    return account ? this.#tagOf(account) : undefined;
  }

  async isLoggedInAs(accountTag: string): Promise<boolean> {
    if (this.accountTag() === accountTag) return true;
    return (await this.authentication.allAccounts()).some((account) => this.#tagOf(account) === accountTag);
  }

  /** A name can change, and pass to another account. It counts only for one that is not stored. */
  #tagOf(account: Account): string {
    const name = JSON.stringify([account.accountIdentifier, account.authenticationProviderName]);
    const identity = this.persistence.isNew(account) ? name : this.persistence.identifierOf(account)!;
    return this.hashService.generateHmac(identity, 'account').slice(0, TAG_LENGTH);
  }
}

export const requestGuard = service(
  (kernel): RequestGuard =>
    new SecurityRequestGuard(
      firewall(kernel),
      authenticationManager(kernel),
      securityContext(kernel),
      persistenceManager(kernel),
      hashService(kernel),
    ),
);
