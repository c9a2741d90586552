export { signalsModule } from './module.ts';
export { signalDispatcher } from './services.ts';
export { SignalDispatcher } from './signal-dispatcher.ts';
export { signal } from './signal.ts';
