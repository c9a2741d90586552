import { deserialize, serialize } from 'node:v8';
import type { PartKind } from '../../core/configuration/index.ts';
import { cacheError } from './errors.ts';

/** What Flow calls a frontend: how values become bytes. */
export interface Codec {
  encode(value: unknown): Buffer;
  decode(data: Buffer): unknown;
}

const variable: Codec = {
  encode: serialize,
  // Decoded buffers point into their source, which a memory backend still holds.
  decode: (data) => deserialize(Buffer.from(data)),
};

const string: Codec = {
  encode(value) {
    if (typeof value !== 'string') throw new TypeError('A StringFrontend takes only strings.');
    return Buffer.from(value);
  },
  decode: (data) => data.toString(),
};

export const CODECS: ReadonlyMap<string, Codec> = new Map([
  ['VariableFrontend', variable],
  ['StringFrontend', string],
  ['PhpFrontend', string],
]);

export const CACHE_FRONTEND: PartKind<Codec> = {
  noun: 'cache frontend',
  error: (reason, details) => cacheError('CACHE_CONFIGURATION', reason, details),
  builtIn: Object.fromEntries(CODECS),
};
