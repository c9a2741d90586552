import type { Wiring } from '../kernel.ts';

export const httpWiring: Wiring = {};
