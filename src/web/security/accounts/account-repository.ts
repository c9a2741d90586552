import { Repository } from '../../../data/persistence/index.ts';
import { isAccountIdentifier, type Account } from './account.ts';

export class AccountRepository extends Repository<Account> {
  protected override readonly defaultOrderings = { creationDate: 'DESC' } as const;

  async findByAccountIdentifierAndAuthenticationProviderName(
    accountIdentifier: string,
    authenticationProviderName: string,
  ): Promise<Account | null> {
    if (!isAccountIdentifier(accountIdentifier)) return null;
    return this.findOneBy({ accountIdentifier, authenticationProviderName });
  }

  /** Gives null for an account that has expired. */
  async findActiveByAccountIdentifierAndAuthenticationProviderName(
    accountIdentifier: string,
    authenticationProviderName: string,
  ): Promise<Account | null> {
    const account = await this.findByAccountIdentifierAndAuthenticationProviderName(
      accountIdentifier,
      authenticationProviderName,
    );
    return account?.isActive ? account : null;
  }
}
