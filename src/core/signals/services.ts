import { service, type Kernel } from '../kernel/index.ts';
import { logger } from '../log/index.ts';
import { prototypePatches, reflection } from '../reflection/index.ts';
import { SignalDispatcher } from './signal-dispatcher.ts';

export const signalDispatcher = service(
  (kernel) => new SignalDispatcher(reflection(kernel), kernel.contribution('container')),
);

export function installSignals(kernel: Kernel): void {
  signalDispatcher(kernel).install(prototypePatches(kernel), (error) =>
    logger(kernel).error('A slot of a synchronous signal has failed', { error }),
  );
}
