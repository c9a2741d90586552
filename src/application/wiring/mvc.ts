import type { Wiring } from '../kernel.ts';

export const mvcWiring: Wiring = {};
