import type { Stats } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { lockFile, unlockFile, type LockOptions } from '../../../base/files/index.ts';
import { resourcesError } from '../errors.ts';

export interface OpenFile {
  readonly handle: FileHandle;
  readonly uri: string;
  readonly path: string;
  readonly flags: string;
  readonly isStored: boolean;
  readonly onClose?: (() => Promise<void>) | undefined;
}

const CHUNK_SIZE = 64 * 1024;

/** An open file with a position. Await each call before the next. */
export class ResourceFile {
  readonly #file: OpenFile;
  #position = 0;
  #lockHolder: FileHandle | undefined;

  /** @internal */
  constructor(file: OpenFile) {
    this.#file = file;
  }

  /** Up to `length` bytes, by default all that are left. At the end of the file there are none. */
  async read(length = Infinity): Promise<Buffer> {
    const chunks: Buffer[] = [];
    for (let left = length; left > 0;) {
      const chunk = Buffer.alloc(Math.min(left, CHUNK_SIZE));
      const { bytesRead } = await this.#file.handle.read(chunk, 0, chunk.length, this.#position);
      if (bytesRead === 0) break;
      chunks.push(chunk.subarray(0, bytesRead));
      this.#position += bytesRead;
      left -= bytesRead;
    }
    return Buffer.concat(chunks);
  }

  /** Writes all of the data, and returns its size in bytes. */
  async write(data: string | Uint8Array): Promise<number> {
    const { handle, flags } = this.#writable();
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    const isAppending = flags.includes('a');
    for (let done = 0; done < bytes.length;) {
      const position = isAppending ? null : this.#position + done;
      done += (await handle.write(bytes, done, bytes.length - done, position)).bytesWritten;
    }
    this.#position = isAppending ? (await this.stat()).size : this.#position + bytes.length;
    return bytes.length;
  }

  /** Returns the new position. */
  async seek(offset: number, from: 'start' | 'current' | 'end' = 'start'): Promise<number> {
    const position = offset + (from === 'start' ? 0 : from === 'current' ? this.#position : (await this.stat()).size);
    if (!Number.isSafeInteger(position) || position < 0) throw new RangeError(`${position} is no position in a file.`);
    return (this.#position = position);
  }

  tell(): number {
    return this.#position;
  }

  async truncate(length = 0): Promise<void> {
    await this.#writable().handle.truncate(length);
  }

  /** Waits until what was written is on the disk. */
  flush(): Promise<void> {
    return this.#file.handle.sync();
  }

  stat(): Promise<Stats> {
    return this.#file.handle.stat();
  }

  /** Takes an advisory lock that holds between processes, in place of any earlier one. False after the timeout. */
  async lock(options: LockOptions = {}): Promise<boolean> {
    const { handle, path, flags } = options.shared ? this.#file : this.#writable();
    await this.unlock();
    // The system gives shared locks only to readers, and exclusive ones only to writers.
    const isFit = flags.includes('+') || flags.includes('r') === Boolean(options.shared);
    const holder = isFit ? handle : await open(path, options.shared ? 'r' : 'r+');
    this.#lockHolder = holder;
    if (await lockFile(holder, options)) return true;
    await this.unlock();
    return false;
  }

  async unlock(): Promise<void> {
    const holder = this.#lockHolder;
    this.#lockHolder = undefined;
    if (holder === this.#file.handle) unlockFile(holder);
    else await holder?.close();
  }

  /** Also releases the lock. */
  async close(): Promise<void> {
    await this.unlock();
    await this.#file.handle.close();
    await this.#file.onClose?.();
  }

  #writable(): OpenFile {
    if (this.#file.isStored) throw readOnly(this.#file.uri);
    return this.#file;
  }
}

export function readOnly(uri: string): Error {
  return resourcesError('RESOURCE_READ_ONLY', `"${uri}" is named after its content, so it can't be changed.`, {
    hint: 'Import the new content through ResourceManager.',
  });
}
