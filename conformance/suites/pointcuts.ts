import { prepareKernel } from '../../src/application/boot.ts';
import type { Kernel } from '../../src/core/kernel/kernel.ts';
import { pointcutCompiler } from '../../src/core/aop/services.ts';
import { createProject } from '../../test/support/project.ts';
import { classFilesOf, readClassUniverse } from '../pointcut-classes.ts';
import type { Case, Suite } from '../suite.ts';

interface PointcutCase extends Case {
  readonly expression: string;
}

const kernels = new Map<string, Promise<Kernel>>();

function prepareUniverse(directory: string): Promise<Kernel> {
  const universe = readClassUniverse(directory);
  const rootPath = createProject(classFilesOf(universe), universe.packages);
  return prepareKernel({ rootPath, settings: universe.settings, env: {} });
}

export const run: Suite['run'] = async (testCase, { directory }) => {
  if (!kernels.has(directory)) kernels.set(directory, prepareUniverse(directory));
  const pointcut = pointcutCompiler(await kernels.get(directory)!).compile((testCase as PointcutCase).expression);
  const matched = pointcut.methods.filter((method) => pointcut.matches(method) !== false);
  return { methods: matched.map(({ className, facts }) => `${className}->${facts.name}`).sort() };
};
