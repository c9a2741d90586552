import type { Wiring } from '../kernel.ts';

export const cacheWiring: Wiring = {};
