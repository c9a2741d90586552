import type { Attempt } from '../../../base/errors/index.ts';
import { Kernel, type ApplicationOptions, type Module } from '../../../core/kernel/index.ts';

/** A kernel that reads on past mistakes, and keeps its caches out of the application's folder. */
export class CheckingKernel extends Kernel {
  /** What the attempts have thrown. */
  readonly failures: unknown[] = [];

  constructor(
    options: ApplicationOptions,
    modules: readonly Module[],
    private readonly scratchPath: string,
  ) {
    super(options, modules);
  }

  override get temporaryPath(): string {
    return this.scratchPath;
  }

  override readonly attempt: Attempt = (step) => {
    try {
      return step();
    } catch (error) {
      this.failures.push(error);
      return undefined;
    }
  };
}
