import type { Wiring } from '../kernel.ts';

export const securityWiring: Wiring = {};
