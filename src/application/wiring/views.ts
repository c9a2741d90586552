import type { Wiring } from '../kernel.ts';

export const viewsWiring: Wiring = {};
