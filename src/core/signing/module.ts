import type { Module } from '../kernel/index.ts';
import { HashService } from './hash-service.ts';
import { configuredSigningKey, hashService, provideSigningKey } from './services.ts';

export const signingModule: Module = {
  name: 'signing',
  needs: ['configuration'],
  objects: { HashService: { type: HashService, create: hashService } },
  prepare(kernel) {
    configuredSigningKey(kernel);
  },
  start: provideSigningKey,
};
