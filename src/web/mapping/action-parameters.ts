import type { StandardSchemaV1 } from '@standard-schema/spec';
import { andThen } from '../../base/async/index.ts';
import { annotate, annotationsOf, type Class } from '../../base/values/index.ts';
import { isNullable, membersOf, type MethodFact, type ParameterFact } from '../../core/reflection/index.ts';
import { argumentRulesOf, runSchema, validationError, type ObjectValidator } from '../validation/index.ts';
import type { BoundParameter } from './argument-binder.ts';
import { declaredTypeOf } from './converters/union-converter.ts';
import { FAILED, type Convert } from './mapping-step.ts';
import type { PropertyMapper } from './property-mapper.ts';

/** Maps the whole body of the request to one argument, so that JSON needs no wrapper with its name. */
export function mapRequestBody(argument: string): (target: unknown, context: ClassMethodDecoratorContext) => void {
  return (_target, context) => annotate(context, 'mapRequestBody', argument);
}

/** All that can be decided about an action's arguments before there is a request. */
export function parametersOf(
  controller: Class,
  method: MethodFact,
  mapper: PropertyMapper,
  validator: ObjectValidator,
): BoundParameter[] {
  const rules = argumentRulesOf(controller, method, validator, (type) => mapper.isOpaque(type));
  const bodyName = annotationsOf<string>(controller, 'mapRequestBody').findLast(
    ({ member }) => member === method.name,
  )?.options;
  if (bodyName !== undefined && !method.parameters.some(({ name }) => name === bodyName)) {
    const reason = `${controller.name}.${method.name}() has no parameter "${bodyName}".`;
    throw validationError('VALIDATION_RULE_INVALID', reason, validator.metadata.placeOf(controller, method.name));
  }
  return method.parameters
    .filter(({ rest }) => !rest)
    .map((parameter, index) => {
      const { schema, validate } = rules[index]!;
      const convert = schema ? schemaConverter(schema) : mapper.converterFor(declaredTypeOf(parameter));
      return {
        name: parameter.name,
        absent: absenceOf(parameter),
        isBody: parameter.name === bodyName,
        convert,
        validate,
      };
    });
}

function absenceOf({ optional, type }: ParameterFact): BoundParameter['absent'] {
  if (!optional && !isNullable(type)) return undefined;
  return { value: !optional && membersOf(type).some(({ kind }) => kind === 'null') ? null : undefined };
}

function schemaConverter(schema: StandardSchemaV1): Convert {
  return (source, step) =>
    andThen(runSchema(schema, source, step.result), (output) => (output ? output.value : FAILED));
}
