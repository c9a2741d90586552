import { didYouMean } from '../../../base/errors/index.ts';
import type { MaybePromise } from '../../../base/async/index.ts';
import { securityError } from '../errors.ts';
import type { HashingQueue } from './hashing-queue.ts';

/** A class that `Neos.Flow.security.cryptography.hashingStrategies` names. */
export interface PasswordHashingStrategy {
  hashPassword(password: string): MaybePromise<string>;
  validatePassword(password: string, hash: string): MaybePromise<boolean>;
  /** Whether a hash is cheaper than a new one would be. Without this method, the strategy's hashes are never renewed. */
  needsRehash?(hash: string): boolean;
}

const MAX_PASSWORD_LENGTH = 4096;

/** Makes and checks hashes in Flow's form, `bcrypt=>$2y$…`, where the first part names the strategy. */
export class PasswordHasher {
  /** @internal */
  constructor(
    private readonly strategies: ReadonlyMap<string, () => PasswordHashingStrategy>,
    private readonly defaultName: string,
    private readonly queue: HashingQueue,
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
    if (strategy) return `${name}=>${await this.queue.run(() => strategy().hashPassword(password))}`;
    throw securityError('SECURITY_CONFIGURATION', `There is no hashing strategy "${name}".`, {
      hint: didYouMean(name, this.strategies.keys()),
    });
  }

  /** No password fits a hash that is damaged or of an unknown strategy. */
  async validatePassword(password: string, storedHash: string): Promise<boolean> {
    const { strategy, hash } = this.#parse(storedHash);
    if (strategy === undefined || !isPassword(password)) return false;
    return (await this.queue.run(() => strategy.validatePassword(password, hash))) === true;
  }

  /**
   * Whether a hash is cheaper than the settings ask for, or of another strategy than the default.
   *
   * @example
   * if (hasher.needsRehash(member.hash)) member.hash = await hasher.hashPassword(password);
   */
  needsRehash(storedHash: string): boolean {
    const { name, strategy, hash } = this.#parse(storedHash);
    if (strategy?.needsRehash === undefined) return false;
    return name !== this.defaultName || strategy.needsRehash(hash);
  }

  #parse(storedHash: string): { name: string; strategy: PasswordHashingStrategy | undefined; hash: string } {
    const [, name = this.defaultName, hash] = /^(?:(.*?)=>)?(.*)$/s.exec(storedHash)!;
    return { name, strategy: this.strategies.get(name)?.(), hash: hash! };
  }
}

function isPassword(text: string): boolean {
  return text !== '' && text.length <= MAX_PASSWORD_LENGTH && !text.includes('\0');
}
