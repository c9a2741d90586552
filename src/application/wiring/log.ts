import type { Wiring } from '../kernel.ts';

export const logWiring: Wiring = {};
