import { annotationsOf, type Class } from '../../common/annotations.ts';
import { MillraceError } from '../../common/errors.ts';
import { commitValidation, entityAccess } from '../../property-mapping/entity-validation.ts';
import { namedType } from '../../reflection/types.ts';
import { argumentRulesOf } from '../../validation/action-rules.ts';
import { ObjectValidator } from '../../validation/object-validator.ts';
import { RuleBook } from '../../validation/rule-book.ts';
import { ValidatorResolver } from '../../validation/validator-resolver.ts';
import { service, type Kernel, type Wiring } from '../kernel.ts';
import { setting } from './configuration.ts';
import { objectManager, reflection } from './objects.ts';
import { persistenceManager } from './persistence.ts';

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
  return new ObjectValidator(new RuleBook(reflection(kernel), resolver), entities);
});

/** Every mistake in the validation decorators of the application. */
export function validationProblems(kernel: Kernel): MillraceError[] {
  const classes = reflection(kernel).all.flatMap(({ objectName }) => reflection(kernel).classOf(objectName) ?? []);
  const compilationsOf = (type: Class): (() => unknown)[] => {
    const annotations = annotationsOf(type).filter(({ name }) => name === 'validate' || name === 'ignoreValidation');
    if (annotations.length === 0) return [];
    const validator = objectValidator(kernel);
    const methods = reflection(kernel).methodsOf(type);
    const actions = methods.filter(({ name }) => annotations.some(({ member }) => member === name));
    return [
      () => validator.ruleBook.rulesOf(type),
      ...actions.map((action) => () => argumentRulesOf(type, action, validator)),
    ];
  };
  return classes.flatMap(compilationsOf).flatMap((compile) => {
    try {
      compile();
      return [];
    } catch (error) {
      if (error instanceof MillraceError) return error;
      throw error;
    }
  });
}

export const validationWiring: Wiring = {
  objects: { ObjectValidator: { type: ObjectValidator, create: objectValidator } },
  start(kernel) {
    const [problem] = validationProblems(kernel);
    if (problem) throw problem;
    const validator = objectValidator(kernel);
    const hasRules = (type: Class): boolean =>
      validator.ruleBook.reachesRules(namedType(reflection(kernel).nameOf(type)!));
    if (reflection(kernel).classesAnnotatedWith('entity').some(hasRules)) {
      persistenceManager(kernel).addCommitListener(commitValidation(validator, persistenceManager(kernel)));
    }
  },
};
