// An application with the one package Acme.Shop, for the tests of objects, aspects and signals.
import { bootKernel } from '../../src/application/boot.ts';
import { objectManager } from '../../src/core/objects/services.ts';
import { reflection } from '../../src/core/reflection/services.ts';
import { createProject } from './project.ts';

const DECORATOR = /(?<=@)\w+(?=\()/g;

export const shop = (name: string): string => `Acme\\Shop\\${name}`;

/** Bare `.ts` paths are under the package's `Classes/`. Each class file imports the decorators that it uses. */
export function shopProject(files: Record<string, string>): string {
  const placed = Object.entries(files).map(([path, source]) => {
    if (path.startsWith('Packages/')) return [path, source];
    if (!path.endsWith('.ts')) return [`Packages/Acme.Shop/${path}`, source];
    const decorators = [...new Set(source.match(DECORATOR))].filter((name) => !source.includes(`const ${name} =`));
    return [`Packages/Acme.Shop/Classes/${path}`, `import { ${decorators.join(', ')} } from 'millrace'; ${source}`];
  });
  return createProject(Object.fromEntries(placed));
}

export async function bootShop(files: Record<string, string> | string, context = 'Testing') {
  const rootPath = typeof files === 'string' ? files : shopProject(files);
  const kernel = await bootKernel({ rootPath, context });
  return {
    kernel,
    get: (name: string, ...values: unknown[]) => objectManager(kernel).get(shop(name), ...values),
    classOf: (name: string) => reflection(kernel).classOf(shop(name)),
    shutdown: () => kernel.shutdown(),
  };
}
