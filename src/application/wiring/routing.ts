import type { Wiring } from '../kernel.ts';

export const routingWiring: Wiring = {};
