import type { Wiring } from '../kernel.ts';

export const objectsWiring: Wiring = {};
