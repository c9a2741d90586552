export { inject, injectConfiguration, scope } from './decorators.ts';
export { objectsModule } from './module.ts';
export { ObjectManager } from './object-manager.ts';
export { partProblems } from './part-problems.ts';
export { objectManager, startObjects, type InstanceInitializer } from './services.ts';
