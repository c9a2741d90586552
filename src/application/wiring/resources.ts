import type { Wiring } from '../kernel.ts';

export const resourcesWiring: Wiring = {};
