import type { Wiring } from '../kernel.ts';

export const aspectsWiring: Wiring = {};
