import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { mkdir, open, readdir, readFile, rename, rm, unlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { KeyedQueue } from '../../../base/async/index.ts';
import { isMissingFile, lockFile, unlessMissing } from '../../../base/files/index.ts';
import { holds, isExpired, type CacheBackend, type CacheEntry } from '../cache-backend.ts';

interface StoredEntry extends CacheEntry {
  readonly identifier: string;
}

const ENTRY_NAME = /^[\da-f]{64}\.entry$/;
const LOCK_TIMEOUT = 5000;

const fileNameOf = (identifier: string): string => `${createHash('sha256').update(identifier).digest('hex')}.entry`;

/**
 * One file for each entry: a line of JSON, then the data. Readers need no lock, since files are replaced by renaming.
 * Writers hold one of 16 lock files, chosen by the first digit of the entry's file name.
 */
export class FileBackend implements CacheBackend {
  readonly sharing = 'machine';
  readonly #writers = new KeyedQueue();

  constructor(private readonly directory: string) {}

  /** Synchronous, since for a small file the thread pool costs many times more than the read. */
  read(identifier: string): CacheEntry | undefined {
    try {
      return parse(readFileSync(join(this.directory, fileNameOf(identifier))));
    } catch (error) {
      if (isMissingFile(error)) return undefined;
      throw error;
    }
  }

  write(identifier: string, entry: CacheEntry): Promise<void> {
    const name = fileNameOf(identifier);
    return this.#locked(name, () => this.#store(name, { ...entry, identifier }));
  }

  swap(identifier: string, expected: Buffer | undefined, entry: CacheEntry): Promise<boolean> {
    const name = fileNameOf(identifier);
    return this.#locked(name, async () => {
      if (!holds(this.read(identifier), expected)) return false;
      await this.#store(name, { ...entry, identifier });
      return true;
    });
  }

  remove(identifier: string): Promise<boolean> {
    const name = fileNameOf(identifier);
    return this.#locked(name, () => this.#unlink(name));
  }

  async findByTag(tag: string): Promise<string[]> {
    const identifiers: string[] = [];
    for (const name of await this.#names()) {
      const entry = await this.#load(name);
      if (entry?.tags.includes(tag)) identifiers.push(entry.identifier);
    }
    return identifiers;
  }

  async flush(): Promise<void> {
    for (const name of await this.#names()) await this.#locked(name, () => this.#unlink(name));
  }

  async collectGarbage(): Promise<void> {
    const isGarbage = (name: string): Promise<boolean> => this.#load(name).then((entry) => !entry || isExpired(entry));
    for (const name of await this.#names()) {
      if (await isGarbage(name)) await this.#locked(name, async () => (await isGarbage(name)) && this.#unlink(name));
    }
  }

  async #names(): Promise<string[]> {
    return ((await unlessMissing(readdir(this.directory))) ?? []).filter((name) => ENTRY_NAME.test(name));
  }

  async #load(name: string): Promise<StoredEntry | undefined> {
    const content = await unlessMissing(readFile(join(this.directory, name)));
    return content && parse(content);
  }

  async #store(name: string, { data, ...header }: StoredEntry): Promise<void> {
    // One draft for each lock, so that killed processes leave no growing litter.
    const draft = join(this.directory, `${name[0]}.draft`);
    const content = Buffer.concat([Buffer.from(`${JSON.stringify({ ...header, size: data.length })}\n`), data]);
    try {
      await writeFile(draft, content, { mode: 0o660 });
      await rename(draft, join(this.directory, name));
    } catch (error) {
      await rm(draft, { force: true });
      throw error;
    }
  }

  async #unlink(name: string): Promise<boolean> {
    return (await unlessMissing(unlink(join(this.directory, name)).then(() => true))) ?? false;
  }

  #locked<T>(name: string, action: () => Promise<T>): Promise<T> {
    const path = join(this.directory, `${name[0]}.lock`);
    return this.#writers.run(path, async () => {
      const lock = await open(path, 'a').catch(() =>
        mkdir(this.directory, { recursive: true }).then(() => open(path, 'a')),
      );
      try {
        if (!(await lockFile(lock, { timeout: LOCK_TIMEOUT }))) throw new Error(`Another process holds ${path}.`);
        return await action();
      } finally {
        await lock.close();
      }
    });
  }
}

function parse(content: Buffer): StoredEntry | undefined {
  const headerEnd = content.indexOf('\n');
  const data = content.subarray(headerEnd + 1);
  try {
    const { size, ...header } = JSON.parse(content.toString('utf8', 0, headerEnd)) as StoredEntry & { size: number };
    return size === data.length ? { ...header, data } : undefined;
  } catch {
    return undefined;
  }
}
