import type { Wiring } from '../kernel.ts';

export const sessionWiring: Wiring = {};
