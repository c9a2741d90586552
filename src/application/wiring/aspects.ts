import type { Wiring } from '../kernel.ts';
import { startObjects } from './objects.ts';

export const aspectsWiring: Wiring = { start: startObjects };
