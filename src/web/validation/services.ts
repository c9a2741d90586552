import type { Class } from '../../base/values/index.ts';
import { service, type Kernel } from '../../core/kernel/index.ts';
import { setting } from '../../core/configuration/index.ts';
import { namedType, reflection } from '../../core/reflection/index.ts';
import { objectManager } from '../../core/objects/index.ts';
import { persistenceManager } from '../../data/persistence/index.ts';
import { commitValidation, entityAccess } from './entity-validation.ts';
import { ObjectValidator } from './object-validator.ts';
import { ValidationMetadata } from './validation-metadata.ts';
import { ValidatorResolver } from './validator-resolver.ts';

export const objectValidator = service((kernel) => {
  const entities = entityAccess(() => persistenceManager(kernel));
  const resolver = new ValidatorResolver(
    setting<string | undefined>(kernel, 'Neos.Flow.i18n.defaultLocale') ?? 'en',
    entities,
    {
      classOf: (objectName) => reflection(kernel).classOf(objectName),
      create: (type) => objectManager(kernel).getAsync(type),
    },
  );
  return new ObjectValidator(new ValidationMetadata(reflection(kernel), resolver), entities);
});

export function validateCommits(kernel: Kernel): void {
  const validator = objectValidator(kernel);
  const hasRules = (type: Class): boolean =>
    validator.metadata.reachesRules(namedType(reflection(kernel).nameOf(type)!));
  if (reflection(kernel).classesAnnotatedWith('entity').some(hasRules)) {
    persistenceManager(kernel).addCommitListener(commitValidation(validator, persistenceManager(kernel)));
  }
}
