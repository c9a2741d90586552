import type { Kernel } from './kernel.ts';

export type Phase = 'prepare' | 'start';

/** Takes every module through one phase. A kernel that fails in it is shut down. */
export async function runPhase(kernel: Kernel, phase: Phase): Promise<void> {
  try {
    if (phase === 'start') throwFirstProblem(kernel);
    for (const module of kernel.modules) await module[phase]?.(kernel);
  } catch (error) {
    // The reason why the boot failed matters more than a failure to clean up after it.
    await kernel.shutdown().catch(() => {});
    throw kernel.modules.map((module) => module.diagnose?.(kernel, error)).find(Boolean) ?? error;
  }
}

function throwFirstProblem(kernel: Kernel): void {
  for (const module of kernel.modules) {
    const [problem] = module.problems?.(kernel) ?? [];
    if (problem) throw problem;
  }
}
