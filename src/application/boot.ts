import { Kernel, runPhase, type ApplicationOptions } from '../core/kernel/index.ts';
import { modules } from './application.ts';

/** A kernel with its classes loaded and its configuration checked, which has connected to nothing yet. */
export async function prepareKernel(options: ApplicationOptions): Promise<Kernel> {
  const kernel = new Kernel(options, modules);
  await runPhase(kernel, 'prepare');
  return kernel;
}

/** A kernel that is ready for requests and commands. */
export async function bootKernel(options: ApplicationOptions): Promise<Kernel> {
  const kernel = await prepareKernel(options);
  await runPhase(kernel, 'start');
  return kernel;
}
