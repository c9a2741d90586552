import { contained, type Problem } from '../../base/errors/index.ts';
import type { Kernel } from '../kernel/index.ts';
import { objectManager } from './services.ts';

/** Ask once every module has found its parts. A class that can't be created breaks only what uses it. */
export function partProblems(kernel: Kernel): Problem[] {
  return objectManager(kernel).partClasses.problems().map(contained);
}
