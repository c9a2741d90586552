import { didYouMean } from '../../../base/errors/index.ts';
import type { MaybePromise } from '../../../base/async/index.ts';
import { securityError } from '../errors.ts';

/** A class that `Neos.Flow.security.cryptography.hashingStrategies` names. */
export interface PasswordHashingStrategy {
  hashPassword(password: string): MaybePromise<string>;
  validatePassword(password: string, hash: string): MaybePromise<boolean>;
}

const MAX_PASSWORD_LENGTH = 4096;

/** Makes and checks hashes in Flow's form, `bcrypt=>$2y$…`, where the first part names the strategy. */
export class PasswordHasher {
  /** @internal */
  constructor(
    private readonly strategies: ReadonlyMap<string, () => PasswordHashingStrategy>,
    private readonly defaultName: string,
  ) {}

  async hashPassword(password: string, strategyName = 'default'): Promise<string> {
    if (!isPassword(password)) {
      throw securityError(
        'ACCOUNT_INVALID',
        `A password has 1 to ${MAX_PASSWORD_LENGTH} characters, none of them NUL.`,
      );
    }
    const name = strategyName === 'default' ? this.defaultName : strategyName;
    const strategy = this.strategies.get(name);
    if (strategy) return `${name}=>${await strategy().hashPassword(password)}`;
    throw securityError('SECURITY_CONFIGURATION', `There is no hashing strategy "${name}".`, {
      hint: didYouMean(name, this.strategies.keys()),
    });
  }

  /** No password fits a hash that is damaged or of an unknown strategy. */
  async validatePassword(password: string, storedHash: string): Promise<boolean> {
    const [, name = this.defaultName, hash] = /^(?:(.*?)=>)?(.*)$/s.exec(storedHash)!;
    const strategy = this.strategies.get(name);
    return isPassword(password) && (await strategy?.().validatePassword(password, hash!)) === true;
  }
}

function isPassword(text: string): boolean {
  return text !== '' && text.length <= MAX_PASSWORD_LENGTH && !text.includes('\0');
}
