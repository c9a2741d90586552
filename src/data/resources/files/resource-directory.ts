import type { Dir, Dirent } from 'node:fs';
import { opendir } from 'node:fs/promises';

/** An open directory. A `for await` loop closes it. */
export class ResourceDirectory {
  #directory: Dir;

  /** @internal */
  constructor(directory: Dir) {
    this.#directory = directory;
  }

  /** The next entry, or null after the last. `.` and `..` are left out. */
  read(): Promise<Dirent | null> {
    return this.#directory.read();
  }

  /** Starts again, with the entries that the directory has now. */
  async rewind(): Promise<void> {
    const fresh = await opendir(this.#directory.path);
    await this.#directory.close();
    this.#directory = fresh;
  }

  close(): Promise<void> {
    return this.#directory.close();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Dirent> {
    try {
      for (let entry = await this.read(); entry; entry = await this.read()) yield entry;
    } finally {
      await this.close();
    }
  }
}
