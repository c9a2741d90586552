import type { Module } from '../kernel/index.ts';
import { ConfigurationManager } from './configuration-manager.ts';
import { configurationManager, refuseErasedDefaults, settingBehind } from './services.ts';

export const configurationModule: Module = {
  name: 'configuration',
  needs: ['packages'],
  objects: { ConfigurationManager: { type: ConfigurationManager, create: configurationManager } },
  prepare: refuseErasedDefaults,
  diagnose: settingBehind,
};
