export { signal } from './signal.ts';
export { SignalDispatcher } from './signal-dispatcher.ts';
