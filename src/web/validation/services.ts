import { problemsIn, type Problem } from '../../base/errors/index.ts';
import { annotationsOf, type Class } from '../../base/values/index.ts';
import { service, type Kernel } from '../../core/kernel/index.ts';
import { setting } from '../../core/configuration/index.ts';
import { namedType, reflection } from '../../core/reflection/index.ts';
import { objectManager } from '../../core/objects/index.ts';
import { persistenceManager } from '../../data/persistence/index.ts';
import { argumentRulesOf } from './action-rules.ts';
import type { Rule } from './decorators.ts';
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

/** Every mistake in the validation decorators of the application. */
export function validationProblems(kernel: Kernel): Problem[] {
  const classes = reflection(kernel).all.flatMap(({ objectName }) => reflection(kernel).classOf(objectName) ?? []);
  const compilationsOf = (type: Class): (() => unknown)[] => {
    const annotations = annotationsOf(type).filter(({ name }) => name === 'validate' || name === 'ignoreValidation');
    if (annotations.length === 0) return [];
    const validator = objectValidator(kernel);
    const methods = reflection(kernel).methodsOf(type);
    const actions = methods.filter(({ name }) => annotations.some(({ member }) => member === name));
    const rules = annotationsOf<Rule>(type, 'validate');
    return [
      // Each by itself first, since a class or action stops at its first mistake.
      ...rules.map(
        ({ member, options }) =>
          () =>
            validator.metadata.compile(options, validator.metadata.placeOf(type, member)),
      ),
      () => validator.metadata.rulesOf(type),
      ...actions.map((action) => () => argumentRulesOf(type, action, validator)),
    ];
  };
  return classes.flatMap(compilationsOf).flatMap(problemsIn);
}

export function validateCommits(kernel: Kernel): void {
  const validator = objectValidator(kernel);
  const hasRules = (type: Class): boolean =>
    validator.metadata.reachesRules(namedType(reflection(kernel).nameOf(type)!));
  if (reflection(kernel).classesAnnotatedWith('entity').some(hasRules)) {
    persistenceManager(kernel).addCommitListener(commitValidation(validator, persistenceManager(kernel)));
  }
}
