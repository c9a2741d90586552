import { MillraceError } from '../base/errors/errors.ts';
import { Kernel, type ApplicationOptions } from '../core/kernel/kernel.ts';
import { configurationManager } from '../core/configuration/services.ts';
import { wirings } from './modules.ts';

/** A kernel with its classes loaded and its configuration checked, which has connected to nothing yet. */
export async function prepareKernel(options: ApplicationOptions): Promise<Kernel> {
  const kernel = new Kernel(options, wirings);
  await runPhase(kernel, 'prepare');
  return kernel;
}

/** A kernel that is ready for requests and commands. */
export async function bootKernel(options: ApplicationOptions): Promise<Kernel> {
  const kernel = await prepareKernel(options);
  await runPhase(kernel, 'start');
  return kernel;
}

export async function runPhase(kernel: Kernel, phase: 'prepare' | 'start'): Promise<void> {
  try {
    for (const wiring of kernel.wirings) await wiring[phase]?.(kernel);
  } catch (error) {
    // The reason why the boot failed matters more than a failure to clean up after it.
    await kernel.shutdown().catch(() => {});
    throw error instanceof TypeError ? (settingBehind(kernel, error) ?? error) : error;
  }
}

/** The schemas are too slow for every boot. After a value of the wrong type, they say which setting it was. */
function settingBehind(kernel: Kernel, cause: TypeError): MillraceError | undefined {
  const problems = configurationManager(kernel).check();
  const problem = problems.find(({ code }) => code === 'CONFIGURATION_SETTING_INVALID');
  if (!problem) return undefined;
  const { code, reason, file, line } = problem;
  return new MillraceError(code, reason, { file, line, cause, hint: `The boot failed with: ${cause.message}` });
}
