import { didYouMean } from '../../../base/errors/index.ts';
import { service } from '../../../core/kernel/index.ts';
import { signingKey } from '../../../core/signing/index.ts';
import { persistenceManager, Repository } from '../../../data/persistence/index.ts';
import {
  enabledKeys,
  securityPart,
  securitySetting,
  settingFault,
  type SecurityPartKind,
} from '../security-settings.ts';
import { AccountRepository } from './account-repository.ts';
import { Account } from './account.ts';
import { HashingQueue, type HashingLimits } from './hashing-queue.ts';
import { bcryptStrategy, pbkdf2Strategy } from './hashing-strategies.ts';
import { PasswordHasher, type PasswordHashingStrategy } from './password-hasher.ts';

const STRATEGIES = ['cryptography', 'hashingStrategies'];

export const accountRepository = service((kernel) => {
  const repository = new AccountRepository();
  Repository.attach(repository, persistenceManager(kernel), Account);
  return repository;
});

export const hashingLimits = service((kernel): HashingLimits => {
  const limit = (name: keyof HashingLimits, minimum: number): number => {
    const path = ['cryptography', 'hashingLimits', name];
    const value = Number(securitySetting(kernel, ...path));
    if (!(value >= minimum)) kernel.refuse(settingFault(kernel, path, `It must be a number from ${minimum} up.`));
    return value;
  };
  return { concurrent: limit('concurrent', 1), waiting: limit('waiting', 0) };
});

export const hashingQueue = service((kernel) => new HashingQueue(hashingLimits(kernel)));

export const passwordHasher = service((kernel) => {
  const kind: SecurityPartKind<PasswordHashingStrategy> = {
    noun: 'hashing strategy',
    method: 'validatePassword',
    builtIn: {
      BCryptHashingStrategy: () =>
        bcryptStrategy(securitySetting(kernel, 'cryptography', 'BCryptHashingStrategy', 'cost')),
      Pbkdf2HashingStrategy: () =>
        pbkdf2Strategy(securitySetting(kernel, 'cryptography', 'Pbkdf2HashingStrategy'), () => signingKey(kernel)),
    },
  };
  const names = enabledKeys(kernel, ...STRATEGIES).filter((name) => name !== 'default');
  const defaultName = securitySetting<string>(kernel, ...STRATEGIES, 'default');
  if (!names.includes(defaultName)) {
    const reason = `There is no strategy "${defaultName}".`;
    kernel.refuse(settingFault(kernel, [...STRATEGIES, 'default'], reason, didYouMean(String(defaultName), names)));
  }
  const strategies = names.flatMap((name) => {
    const part = kernel.attempt(() => securityPart(kernel, [...STRATEGIES, name], kind));
    return part ? [[name, part.instance] as const] : [];
  });
  return new PasswordHasher(new Map(strategies), defaultName, hashingQueue(kernel));
});
