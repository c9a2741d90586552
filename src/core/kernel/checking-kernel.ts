import type { Attempt } from '../../base/errors/index.ts';
import { Kernel, type ApplicationOptions, type Module } from './kernel.ts';
import { diagnosed } from './phases.ts';

/** A kernel that reads on past mistakes, for `millrace check` and `millrace build`. It is never started. */
export class CheckingKernel extends Kernel {
  /** What the attempts have thrown, and the modules have reported. */
  readonly failures: unknown[] = [];

  /** @param scratchPath Keeps the caches out of the application's folder. */
  constructor(
    options: ApplicationOptions,
    modules: readonly Module[],
    private readonly scratchPath?: string,
  ) {
    super(options, modules);
  }

  override get temporaryPath(): string {
    return this.scratchPath ?? super.temporaryPath;
  }

  override readonly attempt: Attempt = (step) => {
    try {
      return step();
    } catch (error) {
      this.failures.push(error);
      return undefined;
    }
  };

  /** Asks the modules what a boot asks them, and adds every answer to `failures`. */
  async collectProblems(): Promise<void> {
    for (const hook of ['prepare', 'problems', 'fileProblems'] as const) {
      for (const module of this.modules) {
        try {
          const problems = await module[hook]?.(this);
          if (hook !== 'prepare' && problems) this.failures.push(...problems);
        } catch (error) {
          this.failures.push(error);
        }
      }
    }
    this.failures.push(...this.failures.splice(0).map((failure) => diagnosed(this, failure)));
  }
}
