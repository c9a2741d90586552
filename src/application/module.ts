import type { FrameworkObject, Module } from '../core/kernel/index.ts';
import { partProblems } from '../core/objects/index.ts';
import { startApplication } from './services.ts';

/**
 * The last module, so that the application's packages and singletons start with every feature running.
 * It is handed `Application`, which boots the modules and so can't be imported by one.
 */
export const applicationModule = (application: FrameworkObject): Module => ({
  name: 'application',
  needs: ['persistence', 'session', 'resources', 'http'],
  objects: { Application: application },
  problems: partProblems,
  start: startApplication,
});
