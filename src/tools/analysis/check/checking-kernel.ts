import { Kernel, type ApplicationOptions, type Wiring } from '../../../core/kernel/kernel.ts';
import type { Attempt } from '../../../base/errors/errors.ts';

/** A kernel that reads on past mistakes, and keeps its caches out of the application's folder. */
export class CheckingKernel extends Kernel {
  /** What the attempts have thrown. */
  readonly failures: unknown[] = [];

  constructor(
    options: ApplicationOptions,
    wirings: readonly Wiring[],
    private readonly scratchPath: string,
  ) {
    super(options, wirings);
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
