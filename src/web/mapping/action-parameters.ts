import type { StandardSchemaV1 } from '@standard-schema/spec';
import { didYouMean, type MillraceError, type SourceLocation } from '../../base/errors/index.ts';
import { andThen } from '../../base/async/index.ts';
import { annotate, annotationsOf, type Class, type Dictionary } from '../../base/values/index.ts';
import {
  isNullable,
  membersOf,
  type MethodFact,
  type ParameterFact,
  type TypeFact,
} from '../../core/reflection/index.ts';
import {
  activeRulesOf,
  argumentRulesOf,
  isStandardSchema,
  runSchema,
  validationError,
  type ObjectValidator,
  type Rule,
} from '../validation/index.ts';
import type { BoundParameter } from './argument-binder.ts';
import { declaredTypeOf } from './converters/union-converter.ts';
import { FAILED, type Convert } from './mapping-step.ts';
import type { PropertyMapper } from './property-mapper.ts';

/** A `@validate` of an action, as plain data. */
export interface ParameterRule {
  /** A built-in validator's name or a class's. For a Standard Schema, its vendor. */
  readonly validator: string;
  readonly isSchema: boolean;
  /** Within the argument. Empty for the argument itself. */
  readonly path: string;
  readonly options: Readonly<Dictionary>;
}

export interface ActionParameter {
  readonly name: string;
  readonly type: TypeFact;
  /** `arguments` are the query, the body's fields and the route's values. `body` is the body as a whole. */
  readonly source: 'arguments' | 'body';
  readonly isRequired: boolean;
  readonly defaultText: string | undefined;
  readonly doc: string | undefined;
  /** Those that run. The rules in the argument's own class belong to its type. */
  readonly rules: readonly ParameterRule[];
  readonly line: number;
}

/** Maps the whole body of the request to one argument, so that JSON needs no wrapper with its name. */
export function mapRequestBody(argument: string): (target: unknown, context: ClassMethodDecoratorContext) => void {
  return (_target, context) => annotate(context, 'mapRequestBody', argument);
}

/** The name that `@mapRequestBody` gives, whether or not there is such a parameter. */
function bodyNameOf(controller: Class, method: MethodFact): string | undefined {
  const annotations = annotationsOf<string>(controller, 'mapRequestBody');
  return annotations.findLast(({ member }) => member === method.name)?.options;
}

/** The parameters that a request fills. */
export function describeParameters(controller: Class, method: MethodFact): ActionParameter[] {
  const bodyName = bodyNameOf(controller, method);
  return method.parameters
    .filter(({ rest }) => !rest)
    .map((parameter) => {
      const { name, type, defaultText, doc, line } = parameter;
      const source = name === bodyName ? 'body' : 'arguments';
      const isRequired = absenceOf(parameter) === undefined;
      const rules = activeRulesOf(controller, method, name).map(describeRule);
      return { name, type, source, isRequired, defaultText, doc, rules, line };
    });
}

function describeRule({ validator, argument = '', options }: Rule): ParameterRule {
  const path = argument.split('.').slice(1).join('.');
  if (isStandardSchema(validator)) return { validator: validator['~standard'].vendor, isSchema: true, path, options };
  return { validator: typeof validator === 'string' ? validator : validator.name, isSchema: false, path, options };
}

/** The mistake of a `@mapRequestBody` that names no parameter. */
export function bodyNameError(controller: Class, method: MethodFact, place: SourceLocation): MillraceError | undefined {
  const bodyName = bodyNameOf(controller, method);
  const names = method.parameters.filter(({ rest }) => !rest).map(({ name }) => name);
  if (bodyName === undefined || names.includes(bodyName)) return undefined;
  const reason = `${controller.name}.${method.name}() has no parameter "${bodyName}".`;
  const hint = didYouMean(bodyName, names) ?? 'Give @mapRequestBody() the name of the parameter that takes the body.';
  return validationError('VALIDATION_RULE_INVALID', reason, { ...place, hint });
}

/** All that can be decided about an action's arguments before there is a request. */
export function parametersOf(
  controller: Class,
  method: MethodFact,
  mapper: PropertyMapper,
  validator: ObjectValidator,
): BoundParameter[] {
  const rules = argumentRulesOf(controller, method, validator, (type) => mapper.isOpaque(type));
  const mistake = bodyNameError(controller, method, validator.metadata.placeOf(controller, method.name));
  if (mistake) throw mistake;
  const bodyName = bodyNameOf(controller, method);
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
