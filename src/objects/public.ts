export { inject, injectConfiguration, scope, type ObjectScope } from './decorators.ts';
export { ObjectManager } from './object-manager.ts';
