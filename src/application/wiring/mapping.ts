import type { Wiring } from '../kernel.ts';

export const mappingWiring: Wiring = {};
