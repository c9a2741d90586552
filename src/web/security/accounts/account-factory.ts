import { securityError } from '../errors.ts';
import type { PolicyService } from '../policy/policy-service.ts';
import { noteMaker } from './account-roles.ts';
import { accountWith, isAccountIdentifier, type Account } from './account.ts';
import type { PasswordHasher } from './password-hasher.ts';

export class AccountFactory {
  /** @internal */
  constructor(
    private readonly policy: PolicyService,
    private readonly hasher: PasswordHasher,
  ) {}

  /** The account is stored once it is added to the `AccountRepository`. */
  async createAccountWithPassword(
    accountIdentifier: string,
    password: string,
    roleIdentifiers: readonly string[] = [],
    authenticationProviderName = 'DefaultProvider',
    hashingStrategy = 'default',
  ): Promise<Account> {
    if (!isAccountIdentifier(accountIdentifier)) {
      throw securityError('ACCOUNT_INVALID', 'An account identifier has 1 to 255 characters, none of them NUL.');
    }
    const account = accountWith({ accountIdentifier, authenticationProviderName });
    noteMaker(account, this.policy);
    for (const identifier of roleIdentifiers) account.addRole(this.policy.getRole(identifier));
    account.credentialsSource = await this.hasher.hashPassword(password, hashingStrategy);
    return account;
  }
}
