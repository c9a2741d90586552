import { bootKernel } from '../src/application/boot.ts';
import type { Kernel } from '../src/core/kernel/kernel.ts';
import { createProject, type Files } from '../test/support/project.ts';
import { asMap, DEFAULT_BASE_URI, type Case } from './suite.ts';

/** Boots the application of a case, and shuts it down after the work. */
export async function withKernel<T>(
  { files, packages, context = 'Development', baseUri = DEFAULT_BASE_URI }: Case,
  work: (kernel: Kernel) => T | Promise<T>,
  moreFiles: Files = {},
): Promise<T> {
  const rootPath = createProject({ ...moreFiles, ...asMap(files) }, packages);
  const kernel = await bootKernel({ rootPath, context, settings: { Neos: { Flow: { http: { baseUri } } } } });
  try {
    return await work(kernel);
  } finally {
    await kernel.shutdown();
  }
}
