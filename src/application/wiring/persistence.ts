import type { Wiring } from '../kernel.ts';

export const persistenceWiring: Wiring = {};
