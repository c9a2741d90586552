import type { Readable } from 'node:stream';
import type { Dictionary } from '../../../base/values/index.ts';

/** What the constructor of a storage backend can ask for, beside its dependencies. */
export interface StorageBackendContext {
  /** The name of the storage or target in the settings. */
  readonly name: string;
  /** The `storageOptions` or `targetOptions`. */
  readonly options: Readonly<Dictionary>;
}

/** A file that a storage backend is to keep. */
export interface StorageContent {
  /** In bytes. It may be 0. */
  readonly size: number;
  /** For a target: the headers to serve the file with, by their names in lower case. A storage gets none. */
  readonly headers: Readonly<Record<string, string>>;
  /** Each call gives a new stream from the first byte on. */
  open(): Promise<Readable>;
}

/**
 * Keeps files by key, for a resource storage or target. What one call has written or deleted, every later call must
 * see, `list` included: that is how a file is kept from being removed while another process adds a row for it.
 *
 * @example
 * export class MemoryStorage implements StorageBackend {
 *   readonly location = `memory:${randomUUID()}`;
 *   readonly sharing = 'process';
 *   readonly #files = new Map<string, Buffer>();
 *
 *   async sizeOf(key: string) { return this.#files.get(key)?.length; }
 *   async read(key: string) { return this.#files.get(key); }
 *   async write(key: string, content: StorageContent) { this.#files.set(key, await buffer(await content.open())); }
 *   async delete(key: string) { this.#files.delete(key); }
 *   async list(prefix: string) { return [...this.#files.keys()].filter((key) => key.startsWith(prefix)); }
 * }
 */
export interface StorageBackend {
  /** Equal for two backends that hold the same files, such as the URL of a bucket. It may appear in the log. */
  readonly location: string;
  /** Who sees the same files: this process, this machine, or every machine. */
  readonly sharing: 'process' | 'machine' | 'network';
  /** In bytes, or undefined if there is no such file. */
  sizeOf(key: string): Promise<number | undefined>;
  /** The bytes or a stream of them, or undefined if there is no such file. */
  read(key: string): Promise<Uint8Array | AsyncIterable<Uint8Array> | undefined>;
  /** Like `read`, from `start` up to and including `end`. Without it, a range is cut out of what `read` gives. */
  readRange?(key: string, start: number, end: number): Promise<Uint8Array | AsyncIterable<Uint8Array> | undefined>;
  /** The file appears whole or not at all, in place of any other of that key. */
  write(key: string, content: StorageContent): Promise<void>;
  /** A file that is not there is no failure. */
  delete(key: string): Promise<void>;
  /** All keys that start with the prefix, which need not end at a slash. */
  list(prefix: string): Promise<readonly string[]>;
  /** Called at shutdown, while its dependencies still work. */
  close?(): void | Promise<void>;
}
