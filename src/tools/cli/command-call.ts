import { MillraceError } from '../../base/errors/index.ts';
import type { Class, Dictionary } from '../../base/values/index.ts';
import type { Kernel } from '../../core/kernel/index.ts';
import type { MethodFact } from '../../core/reflection/index.ts';
import { objectManager } from '../../core/objects/index.ts';
import {
  cliError,
  ConsoleOutput,
  currentOutput,
  EXIT_FAILURE,
  EXIT_SUCCESS,
  optionName,
  Quit,
  type CommandLine,
} from '../../core/console/index.ts';
import { prepareBinder, propertyMapper } from '../../web/mapping/index.ts';
import { runUnitOfWork } from '../../application/index.ts';

export interface CommandMethod {
  /** Such as `post:import`. */
  readonly name: string;
  readonly objectName: string;
  readonly method: MethodFact;
}

type Controller = Dictionary<(...values: unknown[]) => unknown>;

/** Runs one of the application's commands as one unit of work, and gives its exit code. */
export async function callCommand(command: CommandMethod, given: Dictionary, cli: CommandLine): Promise<number> {
  const kernel = await cli.boot();
  const output = new ConsoleOutput(cli.output, cli.questions);
  return runUnitOfWork(kernel, async () => {
    currentOutput.set(output);
    try {
      const values = await bindArguments(kernel, command, given);
      const controller = await objectManager(kernel).getAsync<Controller>(command.objectName);
      const result = await controller[command.method.name]!(...values);
      if (typeof result === 'string') cli.output.line(result.replace(/\n$/, ''));
      return typeof result === 'number' ? exitCodeOf(result) : EXIT_SUCCESS;
    } catch (error) {
      if (error instanceof Quit) return exitCodeOf(error.exitCode);
      throw error;
    } finally {
      output.progressFinish();
    }
  });
}

/** Arguments are mapped and validated as an action's are, so one can be a date, an enum or an entity's identifier. */
async function bindArguments(kernel: Kernel, command: CommandMethod, given: Dictionary): Promise<unknown[]> {
  const { name, objectName, method } = command;
  const refuse = (reason: string): MillraceError =>
    cliError('COMMAND_ARGUMENT_INVALID', reason, { hint: `See \`millrace help ${name}\`.` });
  const flags = method.parameters.filter(({ type, optional }) => type.kind === 'boolean' && !optional);
  const input = { ...Object.fromEntries(flags.map((flag) => [flag.name, false])), ...given };
  const rest = method.parameters.find((parameter) => parameter.rest);
  try {
    const binder = prepareBinder(kernel)(objectManager(kernel).classOf(objectName) as Class, method);
    const { values, results } = await binder.bind({ arguments: input });
    const problems = Object.entries(results?.flattenedErrors ?? {});
    if (problems.length > 0) {
      throw refuse(
        problems.map(([path, errors]) => `${optionName(path)} is not valid. ${errors.join(' ')}`).join('\n'),
      );
    }
    if (rest === undefined) return values;
    const others = await propertyMapper(kernel).convertTo(given[rest.name] ?? [], rest.type, rest.name);
    return [...values, ...(others as unknown[])];
  } catch (error) {
    throw error instanceof MillraceError && error.status < 500 ? refuse(error.reason) : error;
  }
}

/** The system keeps one byte of it, and would turn 256 into success. */
function exitCodeOf(result: number): number {
  return Number.isInteger(result) && result >= 0 && result <= 255 ? result : EXIT_FAILURE;
}
