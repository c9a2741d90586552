import type { Wiring } from '../kernel.ts';

export const i18nWiring: Wiring = {};
