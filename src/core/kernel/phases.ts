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
    throw kernel.modules.map((module) => module.diagnose?.(kernel, error)).find(Boolean) ?? error;
  }
}

/** Throws the first fatal problem, or else logs the others. */
async function judgeProblems(kernel: Kernel): Promise<void> {
  const problems: Problem[] = [];
  for (const module of kernel.modules) {
    problems.push(...((await module.problems?.(kernel)) ?? []));
    const fatal = problems.find((problem) => severityOf(problem) === 'fatal');
    if (fatal) throw fatal;
  }
  for (const log of kernel.contributions('problemLogger')) for (const problem of problems) log(problem);
}
