import { randomUUID } from 'node:crypto';
import type { BlobStore } from './stores/blob-store.ts';

/**
 * - `claim`: a row may soon point at this content, so it must stay.
 * - `removal`: the content may be removed at any moment.
 * - `doubt`: a row is about to go, so the content may have to.
 */
export type MarkerKind = 'claim' | 'removal' | 'doubt';

export interface Marker {
  readonly key: string;
  readonly sha1: string;
  readonly kind: MarkerKind;
  readonly expiresAt: number;
  /** In bytes, on the claim of an upload. */
  readonly uploadSize: number | undefined;
}

const FOLDER = '.pending/';
const KEY_FORMAT = /^\.pending\/[\da-f]{2}\/([\da-f]{40})\.(claim|removal|doubt)\.(\d+)\.(?:(\d+)_)?[\w-]+$/;

const prefixOf = (sha1: string): string => `${FOLDER}${sha1.slice(0, 2)}/${sha1}.`;

export function parseMarker(key: string): Marker | undefined {
  const [, sha1, kind, expiresAt, size] = KEY_FORMAT.exec(key) ?? [];
  if (sha1 === undefined) return undefined;
  const uploadSize = size === undefined ? undefined : Number(size);
  return { key, sha1, kind: kind as MarkerKind, expiresAt: Number(expiresAt), uploadSize };
}

/**
 * Empty blobs whose names announce unfinished work. They lie in the storage itself, so they reach every machine that
 * does, and need no table beside Flow's.
 */
export class Markers {
  constructor(private readonly store: BlobStore) {}

  /** @param lifetime In milliseconds. */
  async add(sha1: string, kind: MarkerKind, lifetime: number, uploadSize?: number): Promise<Marker> {
    const name = uploadSize === undefined ? randomUUID() : `${uploadSize}_${randomUUID()}`;
    const marker = parseMarker(`${prefixOf(sha1)}${kind}.${Math.round(Date.now() + lifetime)}.${name}`)!;
    await this.store.touch(marker.key);
    return marker;
  }

  remove(marker: Marker): Promise<void> {
    return this.store.delete(marker.key);
  }

  async hasLive(sha1: string, kind: MarkerKind): Promise<boolean> {
    return (await this.#list(prefixOf(sha1))).some((marker) => marker.kind === kind && marker.expiresAt > Date.now());
  }

  async expired(): Promise<Marker[]> {
    return (await this.#list(FOLDER)).filter(({ expiresAt }) => expiresAt <= Date.now());
  }

  /** The sizes of the uploads that wait for a row. */
  async uploadSizes(): Promise<number[]> {
    const live = (await this.#list(FOLDER)).filter(({ expiresAt }) => expiresAt > Date.now());
    return live.flatMap(({ uploadSize }) => uploadSize ?? []);
  }

  async #list(prefix: string): Promise<Marker[]> {
    return (await this.store.list(prefix)).flatMap((key) => parseMarker(key) ?? []);
  }
}
