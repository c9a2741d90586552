import { createReadStream, createWriteStream, type Stats } from 'node:fs';
import * as fs from 'node:fs/promises';
import { Readable, type Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { unlessMissing } from '../../../base/files/index.ts';
import { sha1In, type ResourcePaths } from '../../../core/packages/index.ts';
import { markAsStored } from '../publishing/private-files.ts';
import type { Spool } from '../spool.ts';
import type { Storage } from '../stores/storage.ts';
import { ResourceDirectory } from './resource-directory.ts';
import { readOnly, ResourceFile } from './resource-file.ts';

type Content = string | Uint8Array | AsyncIterable<string | Uint8Array>;
type WriteOptions = { encoding?: BufferEncoding; flag?: string; mode?: number };

/** `node:fs/promises` for `resource://` URIs, with the same error codes. Plain paths work too. */
export class ResourceFileSystem {
  readonly #paths: ResourcePaths;
  readonly #storages: readonly Storage[];
  readonly #spool: Spool;

  /** @internal */
  constructor(paths: ResourcePaths, storages: readonly Storage[], spool: Spool) {
    this.#paths = paths;
    this.#storages = storages;
    this.#spool = spool;
  }

  /** The path on this machine, for a library that needs one. */
  resolve(uri: string): string {
    return this.#paths.resolve(uri);
  }

  /** @param flags As in Node.js: `r`, `r+`, `w`, `wx`, `a` and so on. */
  async open(uri: string, flags = 'r'): Promise<ResourceFile> {
    const isStored = sha1In(uri) !== undefined;
    const { path, onClose } = flags === 'r' ? await this.#localFile(uri) : { path: this.#writable(uri) };
    return new ResourceFile({ handle: await fs.open(path, flags), uri, path, flags, isStored, onClose });
  }

  readFile(uri: string): Promise<Buffer>;
  readFile(uri: string, encoding: BufferEncoding | { encoding: BufferEncoding }): Promise<string>;
  async readFile(uri: string, encoding?: BufferEncoding | { encoding: BufferEncoding }): Promise<Buffer | string> {
    const bytes = await (sha1In(uri) ? buffer(this.createReadStream(uri)) : fs.readFile(this.resolve(uri)));
    return encoding ? bytes.toString(typeof encoding === 'string' ? encoding : encoding.encoding) : bytes;
  }

  async writeFile(uri: string, content: Content, options?: BufferEncoding | WriteOptions): Promise<void> {
    await fs.writeFile(this.#writable(uri), content, options);
  }

  appendFile(uri: string, content: Content, options?: BufferEncoding | WriteOptions): Promise<void> {
    return this.writeFile(uri, content, {
      flag: 'a',
      ...(typeof options === 'string' ? { encoding: options } : options),
    });
  }

  /** Both `start` and `end` are included. */
  createReadStream(uri: string, options: { start?: number; end?: number; encoding?: BufferEncoding } = {}): Readable {
    if (!sha1In(uri)) return createReadStream(this.resolve(uri), options);
    const stream = Readable.from(this.#readStored(uri, options), { objectMode: false, encoding: options.encoding });
    return markAsStored(stream);
  }

  createWriteStream(uri: string, options?: { flags?: string; mode?: number; start?: number }): Writable {
    return createWriteStream(this.#writable(uri), options);
  }

  /** For a resource in a remote storage, this downloads it. */
  async stat(uri: string): Promise<Stats> {
    const { path, onClose } = await this.#localFile(uri);
    return fs.stat(path).finally(onClose);
  }

  async exists(uri: string): Promise<boolean> {
    return (await unlessMissing<object>(sha1In(uri) ? this.#findStored(uri) : this.stat(uri))) !== undefined;
  }

  /** The names, sorted. */
  async readdir(uri: string, options?: { recursive?: boolean }): Promise<string[]> {
    const names: string[] = [];
    for await (const entry of await this.opendir(uri)) {
      names.push(entry.name);
      // Node's own recursion follows links, which may lead out of the package.
      if (!options?.recursive || !entry.isDirectory()) continue;
      for (const name of await this.readdir(`${uri}/${entry.name}`, options)) names.push(`${entry.name}/${name}`);
    }
    return names.sort();
  }

  async opendir(uri: string): Promise<ResourceDirectory> {
    return new ResourceDirectory(await fs.opendir(this.resolve(uri)));
  }

  async mkdir(uri: string, options?: { recursive?: boolean; mode?: number }): Promise<void> {
    await fs.mkdir(this.#writable(uri), options);
  }

  async rmdir(uri: string): Promise<void> {
    await fs.rmdir(this.#writable(uri));
  }

  /** Links are removed, not followed. */
  async rm(uri: string, options?: { recursive?: boolean; force?: boolean }): Promise<void> {
    await fs.rm(this.#writable(uri), options);
  }

  async rename(from: string, to: string): Promise<void> {
    await fs.rename(this.#writable(from), this.#writable(to));
  }

  async copyFile(from: string, to: string): Promise<void> {
    const destination = this.#writable(to);
    const { path, onClose } = await this.#localFile(from);
    await fs.copyFile(path, destination).finally(onClose);
  }

  async unlink(uri: string): Promise<void> {
    await fs.unlink(this.#writable(uri));
  }

  #writable(uri: string): string {
    if (sha1In(uri)) throw readOnly(uri);
    return this.resolve(uri);
  }

  async #localFile(uri: string): Promise<{ path: string; onClose?: () => Promise<void> }> {
    if (!sha1In(uri)) return { path: this.resolve(uri) };
    const { storage, sha1 } = await this.#findStored(uri);
    const file = storage.fileOf(sha1);
    if (file) return { path: file };
    const { path } = await this.#spool.take(await storage.read(sha1));
    return { path, onClose: () => fs.rm(path, { force: true }) };
  }

  async *#readStored(uri: string, { start = 0, end = Infinity }): AsyncGenerator<Uint8Array> {
    const { storage, sha1, size } = await this.#findStored(uri);
    if (start < size) yield* await storage.read(sha1, { start, end: Math.min(end, size - 1) });
  }

  async #findStored(uri: string): Promise<{ storage: Storage; sha1: string; size: number }> {
    const sha1 = sha1In(uri)!;
    for (const storage of this.#storages) {
      const size = await storage.sizeOf(sha1);
      if (size !== undefined) return { storage, sha1, size };
    }
    throw Object.assign(new Error(`ENOENT: no storage has '${uri}'`), { code: 'ENOENT', path: uri });
  }
}
