import type { Module } from '../kernel/index.ts';
import { installSignals, signalDispatcher } from './services.ts';
import { SignalDispatcher } from './signal-dispatcher.ts';

export const signalsModule: Module = {
  name: 'signals',
  needs: ['reflection'],
  objects: { SignalDispatcher: { type: SignalDispatcher, create: signalDispatcher } },
  prepare: installSignals,
};
