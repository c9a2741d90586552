import { asWarning, contained, problemsIn, type Problem } from '../../../base/errors/index.ts';
import type { Kernel } from '../../../core/kernel/index.ts';
import { describeType, reflection, type TypeFact } from '../../../core/reflection/index.ts';
import { objectManager } from '../../../core/objects/index.ts';
import {
  bodyNameError,
  describeParameters,
  findUnmappablePart,
  mappingError,
  propertyMapper,
  type ActionParameter,
} from '../../mapping/index.ts';
import type { ActionDefinition } from '../controllers/controller-catalog.ts';
import { mvcError } from '../errors.ts';

/** A type from outside the packages is named after its module, which the reader never wrote before it. */
const MODULE_PATH = /^[^\\<]*\/[^\\<]*\\/;

/** The parameters of an action that no request can fill. */
export function parameterProblems(kernel: Kernel, action: ActionDefinition): Problem[] {
  const { controller, method, file } = action;
  const name = `${controller.className}.${method.name}()`;
  const details = { file, line: method.line, subject: { kind: 'action', name } } as const;
  const misnamedBody = bodyNameError(controller.type, method, details);
  const problems = describeParameters(controller.type, method).flatMap((parameter) => {
    const described = `The parameter "${parameter.name}" of ${name}`;
    const problem = nameProblem(parameter, described) ?? typeProblem(kernel, parameter, described);
    if (problem === undefined) return [];
    const error = problem.error.with({ ...details, line: parameter.line });
    return problem.isUnavoidable && parameter.isRequired ? contained(error) : asWarning(error);
  });
  return misnamedBody ? [contained(misnamedBody), ...problems] : problems;
}

interface ParameterProblem {
  readonly error: Problem;
  readonly isUnavoidable: boolean;
}

function nameProblem({ name, source }: ActionParameter, described: string): ParameterProblem | undefined {
  if (source === 'body' || !name.startsWith('__')) return undefined;
  const error = mvcError('MVC_ACTION_UNREACHABLE', `${described} is never filled.`, {
    hint: 'A name that starts with two underscores is internal. Rename it, or read this.request.internalArguments.',
  });
  return { error, isUnavoidable: true };
}

function typeProblem(kernel: Kernel, parameter: ActionParameter, described: string): ParameterProblem | undefined {
  // A mapper that cannot be made is the mapping module's problem.
  if (problemsIn(() => propertyMapper(kernel)).length > 0) return undefined;
  const mapper = propertyMapper(kernel);
  const hasSchema = parameter.rules.some(({ isSchema, path }) => isSchema && path === '');
  if (hasSchema && mapper.isOpaque(parameter.type)) return undefined;
  const isService = (type: TypeFact): boolean => objectManager(kernel).sharedProviderOf(type) !== undefined;
  const part = findUnmappablePart(parameter.type, { mapper, reflection: reflection(kernel), isService });
  if (part === undefined) return undefined;
  const typeName = describeType(part.type).replace(MODULE_PATH, '');
  const reason = `${described} needs a value of the type ${typeName}, which has no converter.`;
  const hint =
    `If a schema gives the type, add @validate('${parameter.name}', TheSchema). Inject a service in the constructor. ` +
    'Else check the import of the type, declare another, or write a class with @typeConverter() for this one.';
  return { error: mappingError('MAPPING_TYPE_UNSUPPORTED', reason, { hint }), isUnavoidable: part.isUnavoidable };
}
