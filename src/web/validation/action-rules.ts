import type { StandardSchemaV1 } from '@standard-schema/spec';
import { didYouMean } from '../../base/errors/index.ts';
import { andThen, forEachInTurn, type MaybePromise } from '../../base/async/index.ts';
import { annotationsOf, type Class, type Dictionary } from '../../base/values/index.ts';
import type { MethodFact, TypeFact } from '../../core/reflection/index.ts';
import type { Rule } from './decorators.ts';
import { validationError } from './errors.ts';
import type { ObjectValidator } from './object-validator.ts';
import type { ValidationResult } from './validation-result.ts';
import { isStandardSchema } from './validator.ts';

export interface ArgumentRules {
  /** Undefined when there is nothing to check. */
  readonly validate: ((value: unknown, result: ValidationResult) => MaybePromise<void>) | undefined;
  /** For an argument whose type reflection can't see, such as `z.infer<…>`: the schema whose output is its value. */
  readonly schema: StandardSchemaV1 | undefined;
}

const ACTION_GROUPS = ['Default', 'Controller'];

/**
 * What the decorators of an action and the classes of its parameters ask of each argument.
 *
 * @param isOpaque Whether a type says nothing that input could be mapped by.
 */
export function argumentRulesOf(
  controller: Class,
  method: MethodFact,
  validator: ObjectValidator,
  isOpaque: (type: TypeFact) => boolean = () => false,
): ArgumentRules[] {
  const place = validator.metadata.placeOf(controller, method.name);
  const groups = groupsOf(controller, method);
  const ignored = optionsOf<string[]>(controller, method, 'ignoreValidation').flat();
  const rules = optionsOf<Rule>(controller, method, 'validate').map((rule) => {
    const [name, ...path] = rule.argument!.split('.') as [string, ...string[]];
    return { name, path, rule, checks: [validator.metadata.compile(rule, place)] };
  });

  const names = method.parameters.map(({ name }) => name);
  const unknown = [...ignored, ...rules.map(({ name }) => name)].find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const reason = `${controller.name}.${method.name}() has no parameter "${unknown}".`;
    throw validationError('VALIDATION_RULE_INVALID', reason, { ...place, hint: didYouMean(unknown, names) });
  }

  return method.parameters.map((parameter) => {
    if (ignored.includes(parameter.name)) return { validate: undefined, schema: undefined };
    const active = activeRulesOf(controller, method, parameter.name);
    const own = rules.filter(({ rule }) => active.includes(rule));
    const parser = own.find(
      ({ path, rule }) => path.length === 0 && isStandardSchema(rule.validator) && isOpaque(parameter.type),
    );
    const schema = parser?.rule.validator as StandardSchemaV1 | undefined;
    const remaining = own.filter((rule) => rule !== parser);
    const descends = validator.metadata.reachesRules(parameter.type);
    const { borrowed } = validator.metadata;
    const borrows = borrowed.existFor(parameter.type);
    if (!descends && !borrows && remaining.length === 0) return { validate: undefined, schema };
    const validate = (value: unknown, result: ValidationResult): MaybePromise<void> => {
      const walk = validator.walk(groups);
      if (descends) walk.descend(value, result);
      const byType = borrows ? borrowed.check(value, parameter.type, result, walk) : undefined;
      const checked = andThen(byType, () =>
        forEachInTurn(remaining, ({ path, checks }) =>
          walk.check(path.reduce(propertyOf, value), checks, result.forProperty(path.join('.'))),
        ),
      );
      return andThen(checked, () => walk.finish());
    };
    return { validate, schema };
  });
}

/** The `@validate` rules of an action that run for one of its arguments. */
export function activeRulesOf(controller: Class, method: MethodFact, name: string): Rule[] {
  if (optionsOf<string[]>(controller, method, 'ignoreValidation').flat().includes(name)) return [];
  const groups = groupsOf(controller, method);
  return optionsOf<Rule>(controller, method, 'validate').filter(
    (rule) => rule.argument!.split('.')[0] === name && rule.groups.some((group) => groups.includes(group)),
  );
}

function groupsOf(controller: Class, method: MethodFact): string[] {
  return optionsOf<string[]>(controller, method, 'validationGroups').at(-1) ?? ACTION_GROUPS;
}

function optionsOf<Options>(controller: Class, method: MethodFact, decorator: string): Options[] {
  const annotations = annotationsOf<Options>(controller, decorator);
  return annotations.filter(({ member }) => member === method.name).map(({ options }) => options);
}

function propertyOf(subject: unknown, name: string): unknown {
  return (subject as Dictionary | null | undefined)?.[name];
}
