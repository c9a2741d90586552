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
}

const FOLDER = '.pending/';
const KEY_FORMAT = /^\.pending\/[\da-f]{2}\/([\da-f]{40})\.(claim|removal|doubt)\.(\d+)\.[\w-]+$/;

const prefixOf = (sha1: string): string => `${FOLDER}${sha1.slice(0, 2)}/${sha1}.`;

export function parseMarker(key: string): Marker | undefined {
  const [, sha1, kind, expiresAt] = KEY_FORMAT.exec(key) ?? [];
  return sha1 ? { key, sha1, kind: kind as MarkerKind, expiresAt: Number(expiresAt) } : undefined;
}

/**
 * Empty blobs whose names announce unfinished work. They lie in the storage itself, so they reach every machine that
 * does, and need no table beside Flow's.
 */
export class Markers {
  constructor(private readonly store: BlobStore) {}

  /** @param lifetime In milliseconds. */
  async add(sha1: string, kind: MarkerKind, lifetime: number): Promise<Marker> {
    const marker = parseMarker(`${prefixOf(sha1)}${kind}.${Math.round(Date.now() + lifetime)}.${randomUUID()}`)!;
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

  async #list(prefix: string): Promise<Marker[]> {
    return (await this.store.list(prefix)).flatMap((key) => parseMarker(key) ?? []);
  }
}
