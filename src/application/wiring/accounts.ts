import { didYouMean } from '../../common/suggestion.ts';
import { Repository } from '../../persistence/repository.ts';
import { AccountRepository } from '../../security/accounts/account-repository.ts';
import { Account } from '../../security/accounts/account.ts';
import { bcryptStrategy, pbkdf2Strategy } from '../../security/accounts/hashing-strategies.ts';
import { PasswordHasher, type PasswordHashingStrategy } from '../../security/accounts/password-hasher.ts';
import { service } from '../kernel.ts';
import { signingKey } from './mapping.ts';
import { persistenceManager } from './persistence.ts';
import { configuredPart, enabledKeys, securitySetting, settingFault, type PartKind } from './security-parts.ts';

const STRATEGIES = ['cryptography', 'hashingStrategies'];

export const accountRepository = service((kernel) => {
  const repository = new AccountRepository();
  Repository.attach(repository, persistenceManager(kernel), Account);
  return repository;
});

export const passwordHasher = service((kernel) => {
  const kind: PartKind<PasswordHashingStrategy> = {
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
    throw settingFault(kernel, [...STRATEGIES, 'default'], reason, didYouMean(String(defaultName), names));
  }
  const strategies = names.map((name) => [name, configuredPart(kernel, [...STRATEGIES, name], kind).instance] as const);
  return new PasswordHasher(new Map(strategies), defaultName);
});
