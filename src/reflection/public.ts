export type { Integer } from './integer.ts';
