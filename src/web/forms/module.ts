import type { Module } from '../../core/kernel/index.ts';
import { formViewHelpers } from './services.ts';

export const formsModule: Module = {
  name: 'forms',
  needs: ['security'],
  viewHelpers: formViewHelpers,
};
