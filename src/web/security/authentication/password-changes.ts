import { storedValueOf, type CommitListener } from '../../../data/persistence/index.ts';
import { Account } from '../accounts/account.ts';

/** Tells of each account whose new credentials have been committed. */
export function passwordChangeListener(onChange: (account: Account) => Promise<void>): CommitListener {
  const earlier = new WeakMap<Account, unknown>();
  const credentialsOf = (account: Account): unknown => storedValueOf(account, 'credentialsSource');
  const accountsIn = (entities: readonly object[]): Account[] => entities.filter((each) => each instanceof Account);
  return {
    beforeCommit({ updated }) {
      // A transaction may write an account several times.
      for (const account of accountsIn(updated))
        if (!earlier.has(account)) earlier.set(account, credentialsOf(account));
    },
    async afterCommit({ updated }) {
      for (const account of accountsIn(updated)) {
        const hasChanged = earlier.has(account) && earlier.get(account) !== credentialsOf(account);
        earlier.delete(account);
        if (hasChanged) await onChange(account);
      }
    },
  };
}
