import type { Module } from '../core/kernel/index.ts';
import { startObjects } from '../core/objects/index.ts';

/** The last module, so that the application's packages and singletons start with every feature running. */
export const applicationModule: Module = {
  name: 'application',
  needs: ['persistence', 'session', 'resources', 'http'],
  start: startObjects,
};
