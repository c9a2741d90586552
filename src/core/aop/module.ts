import type { Module } from '../kernel/index.ts';
import { aspectProblems } from './problems.ts';
import { warnOfSharedClasses, weaveAspects } from './services.ts';
import type { Guard } from './weaver.ts';

declare module '../kernel/index.ts' {
  interface Contributions {
    guard: Guard;
  }
}

export const aopModule: Module = {
  name: 'aop',
  needs: ['objects'],
  prepare: weaveAspects,
  problems: aspectProblems,
  start: warnOfSharedClasses,
};
