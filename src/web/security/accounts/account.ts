import { inspect, type InspectOptions } from 'node:util';
import { declareSecrets, entriesWithoutSecrets, publicEntriesOf } from '../../../base/values/index.ts';
import type { EntityDefinition } from '../../../data/persistence/index.ts';
import { assignable, type Role } from '../policy/role.ts';
import { noteMaker, rolesOf } from './account-roles.ts';

/** One way for someone to log in, with the roles that they then have. A person may have several. */
export class Account {
  /** The username. It is unique for each provider. */
  accountIdentifier = '';
  authenticationProviderName = '';
  /** What the provider checks credentials against, such as the hash of a password. */
  credentialsSource: string | null = null;
  creationDate = new Date();
  expirationDate: Date | null = null;
  readonly lastSuccessfulAuthenticationDate: Date | null = null;
  /** Since the last successful login. */
  readonly failedAuthenticationCount: number | null = null;
  /** Without the roles that these inherit. */
  roleIdentifiers: string[] = [];

  constructor() {
    noteMaker(this);
  }

  /** Those of its roles that the policy of its application defines, by identifier. */
  get roles(): Readonly<Record<string, Role>> {
    return rolesOf(this, this.roleIdentifiers ?? []);
  }

  get isActive(): boolean {
    return this.expirationDate === null || this.expirationDate.getTime() > Date.now();
  }

  /** Whether the role was given to this account itself. `SecurityContext.hasRole` also knows inherited ones. */
  hasRole(role: Role | string): boolean {
    return this.roleIdentifiers.includes(String(role));
  }

  addRole(role: Role | string): void {
    if (!this.hasRole(role)) this.roleIdentifiers.push(typeof role === 'string' ? role : assignable(role).identifier);
  }

  removeRole(role: Role | string): void {
    this.roleIdentifiers = this.roleIdentifiers.filter((identifier) => identifier !== String(role));
  }

  /** Without the credentials. */
  toJSON(): object {
    return Object.fromEntries(publicEntriesOf(this));
  }

  /** @internal For `console.log`, `f:debug` and the details of an error. */
  [inspect.custom](depth: number | null, options: InspectOptions): string {
    if (depth !== null && depth < 0) return `[${this.constructor.name}]`;
    return `${this.constructor.name} ${inspect(Object.fromEntries(entriesWithoutSecrets(this)), { ...options, depth })}`;
  }
}

declareSecrets(Account, ['credentialsSource']);

export const ACCOUNT_TABLE = 'neos_flow_security_account';

export const accountDefinition: EntityDefinition = {
  type: Account,
  objectName: 'Millrace\\Account',
  flowName: 'Neos\\Flow\\Security\\Account',
  identity: ['accountIdentifier', 'authenticationProviderName'],
  properties: {
    accountIdentifier: { type: 'string' },
    authenticationProviderName: { type: 'string' },
    credentialsSource: { type: 'string', nullable: true },
    creationDate: { type: 'datetime' },
    expirationDate: { type: 'datetime', nullable: true },
    lastSuccessfulAuthenticationDate: { type: 'datetime', nullable: true },
    failedAuthenticationCount: { type: 'integer', nullable: true },
    roleIdentifiers: { type: 'simple_array', nullable: true },
  },
};

/** Whether the table could hold it. */
export function isAccountIdentifier(text: string): boolean {
  return text !== '' && text.length <= 255 && !text.includes('\0');
}

/** An account for one request or session, which need never be stored. */
export function accountWith(fields: Partial<Account>): Account {
  return Object.assign(new Account(), fields);
}
