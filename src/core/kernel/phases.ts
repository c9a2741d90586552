import { severityOf, type Problem } from '../../base/errors/index.ts';
import type { Kernel } from './kernel.ts';

export type Phase = 'prepare' | 'start';

/** Takes every module through one phase. A kernel that fails in it is shut down. */
export async function runPhase(kernel: Kernel, phase: Phase): Promise<void> {
  try {
    if (phase === 'start') await judgeProblems(kernel);
    for (const module of kernel.modules) await module[phase]?.(kernel);
  } catch (error) {
    // The reason why the boot failed matters more than a failure to clean up after it.
    await kernel.shutdown().catch(() => {});
    throw diagnosed(kernel, error);
  }
}

/** Throws the first fatal problem of a prepared kernel, or else logs the others. */
export async function judgeProblems(kernel: Kernel): Promise<void> {
  const problems = new Map<string, Problem>();
  for (const hook of kernel.isProduction ? (['problems'] as const) : (['problems', 'fileProblems'] as const)) {
    for (const module of kernel.modules) {
      for (const problem of (await module[hook]?.(kernel)) ?? []) {
        if (severityOf(problem) === 'fatal') throw problem;
        problems.set(problem.message, problem);
      }
    }
  }
  for (const log of kernel.contributions('problemLogger')) for (const problem of problems.values()) log(problem);
}

/** The mistake behind an error, if a module knows it. */
export function diagnosed(kernel: Kernel, error: unknown): unknown {
  return kernel.modules.map((module) => module.diagnose?.(kernel, error)).find(Boolean) ?? error;
}
