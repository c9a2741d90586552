import type { Module } from '../../core/kernel/index.ts';
import { ObjectValidator } from './object-validator.ts';
import { validationProblems } from './problems.ts';
import { objectValidator, validateCommits } from './services.ts';

export const validationModule: Module = {
  name: 'validation',
  needs: ['persistence'],
  objects: { ObjectValidator: { type: ObjectValidator, create: objectValidator } },
  entryPointBases: () => ['Validator'],
  problems: validationProblems,
  start: validateCommits,
};
