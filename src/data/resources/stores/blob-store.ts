import type { Readable } from 'node:stream';
import { messageOf } from '../../../base/errors/index.ts';
import { resourcesError } from '../errors.ts';
import type { ContentHeaders } from '../media-types.ts';
import type { StorageBackend } from './storage-backend.ts';

/** Both ends are included. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

export interface BlobContent {
  readonly size: number;
  open(): Promise<Readable> | Readable;
  /** For a store that serves its blobs itself. */
  readonly headers?: ContentHeaders;
}

/** A folder, a bucket or a package's backend, behind storages and targets alike. What one caller has written, every other sees at once. */
export interface BlobStore {
  /** Equal for two stores that hold the same blobs. */
  readonly location: string;
  readonly sharing: StorageBackend['sharing'];
  /** The folder, if the store is one. */
  readonly path?: string;
  sizeOf(key: string): Promise<number | undefined>;
  read(key: string, range?: ByteRange): Promise<Readable | undefined>;
  /** The blob appears whole or not at all, and outlasts a crash. */
  write(key: string, content: BlobContent): Promise<void>;
  /** Creates an empty blob, as cheaply as possible. */
  touch(key: string): Promise<void>;
  delete(key: string): Promise<void>;
  /** The keys that start with the prefix. */
  list(prefix: string): Promise<string[]>;
  close?(): Promise<void>;
}

export function unavailable(location: string, cause: unknown): Error {
  return resourcesError('RESOURCE_STORAGE_UNAVAILABLE', `${location} is unavailable: ${messageOf(cause)}`, { cause });
}
