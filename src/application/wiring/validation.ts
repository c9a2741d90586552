import type { Wiring } from '../kernel.ts';

export const validationWiring: Wiring = {};
