import type { Wiring } from '../kernel.ts';

export const configurationWiring: Wiring = {};
