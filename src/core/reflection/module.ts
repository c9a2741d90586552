import type { Module } from '../kernel/index.ts';
import { importProblems, loadClasses } from './services.ts';

export const reflectionModule: Module = {
  name: 'reflection',
  needs: ['log'],
  prepare: loadClasses,
  problems: importProblems,
};
