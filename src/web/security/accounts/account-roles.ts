import { currentExecution } from '../../../base/execution/index.ts';
import type { Role } from '../policy/role.ts';

/** An application, as far as its accounts need it. */
export interface AccountHome {
  /** The owner of its executions. */
  readonly owner: object;
  readonly policy: RoleSource;
  /** Whether the account came from, or went to, its database. */
  stores(account: object): boolean;
}

interface RoleSource {
  hasRole(identifier: string): boolean;
  getRole(identifier: string): Role;
}

// The class Account belongs to the process, so each account has to find its own application among those that run.
const homes = new Set<AccountHome>();
const policiesOfMakers = new WeakMap<object, RoleSource>();

/** Gives the function that takes the application out again. */
export function addAccountHome(home: AccountHome): () => void {
  homes.add(home);
  return () => homes.delete(home);
}

/** Notes which application made an account. Without a policy, it is that of the current execution. */
export function noteMaker(account: object, policy = currentHome()?.policy): void {
  if (policy) policiesOfMakers.set(account, policy);
}

export function rolesOf(account: object, identifiers: readonly string[]): Record<string, Role> {
  const policy = policyOf(account);
  if (policy === undefined) return {};
  const known = identifiers.filter((identifier) => policy.hasRole(identifier));
  return Object.fromEntries(known.map((identifier) => [identifier, policy.getRole(identifier)]));
}

function policyOf(account: object): RoleSource | undefined {
  const running = [...homes];
  const storing = running.find((home) => home.stores(account));
  return storing?.policy ?? policiesOfMakers.get(account) ?? (currentHome() ?? running.at(-1))?.policy;
}

function currentHome(): AccountHome | undefined {
  const owner = currentExecution()?.owner;
  return [...homes].find((home) => home.owner === owner);
}
