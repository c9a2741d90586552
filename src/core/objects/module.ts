import type { Module } from '../kernel/index.ts';
import { ObjectManager } from './object-manager.ts';
import { objectManager, type InstanceInitializer } from './services.ts';
import type { GenericBase } from './type-resolver.ts';

declare module '../kernel/index.ts' {
  interface Contributions {
    /** The base classes whose subclasses the framework creates by name, each by its name after `Millrace\`. */
    entryPointBases: readonly string[];
    /** The base classes whose subclasses serve every request with one instance. */
    singletonBases: readonly string[];
    genericBases: readonly GenericBase[];
    instanceInitializers: readonly InstanceInitializer[];
  }
}

export const objectsModule: Module = {
  name: 'objects',
  needs: ['signals'],
  objects: { ObjectManager: { type: ObjectManager, create: objectManager } },
  container: objectManager,
  prepare: (kernel) => objectManager(kernel).installFieldInjection(),
  problems: (kernel) => objectManager(kernel).check(),
};
