import { randomUUID } from 'node:crypto';
import { mkdir, open, readdir, rename, rm, stat, unlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { unlessMissing } from '../../../base/files/index.ts';
import { unavailable, type BlobContent, type BlobStore, type ByteRange } from './blob-store.ts';

export class FolderStore implements BlobStore {
  readonly location: string;
  readonly sharing = 'machine';

  constructor(readonly path: string) {
    this.location = path;
  }

  sizeOf(key: string): Promise<number | undefined> {
    return this.#use(key, async (file) => (await unlessMissing(stat(file)))?.size);
  }

  read(key: string, range?: ByteRange): Promise<Readable | undefined> {
    return this.#use(key, async (file) => (await unlessMissing(open(file)))?.createReadStream(range));
  }

  write(key: string, content: BlobContent): Promise<void> {
    return this.#use(key, async (file) => {
      const folder = dirname(file);
      const draft = join(folder, `${draftPrefixOf(key)}${randomUUID()}`);
      await mkdir(folder, { recursive: true });
      const handle = await open(draft, 'wx');
      try {
        try {
          await writeFile(handle, await content.open());
          await handle.sync();
        } finally {
          await handle.close();
        }
        await rename(draft, file);
      } catch (error) {
        await rm(draft, { force: true });
        throw error;
      }
      await syncFolder(folder);
    });
  }

  touch(key: string): Promise<void> {
    return this.#use(key, async (file) => {
      await mkdir(dirname(file), { recursive: true });
      await writeFile(file, '');
    });
  }

  delete(key: string): Promise<void> {
    return this.#use(key, (file) => unlessMissing(unlink(file)));
  }

  async list(prefix: string): Promise<string[]> {
    const folderKey = prefix.slice(0, prefix.lastIndexOf('/') + 1);
    const entries = await this.#use(folderKey, (folder) => unlessMissing(readdir(folder, { withFileTypes: true })));
    const keys: string[] = [];
    for (const entry of entries ?? []) {
      const key = folderKey + entry.name;
      if (key.startsWith(prefix)) keys.push(...(entry.isDirectory() ? await this.list(`${key}/`) : [key]));
    }
    return keys;
  }

  async #use<T>(key: string, action: (file: string) => Promise<T>): Promise<T> {
    try {
      return await action(join(this.path, key));
    } catch (cause) {
      throw unavailable(`The folder ${this.path}`, cause);
    }
  }
}

/** A draft that a killed process leaves behind is listed under its key and a dot. */
function draftPrefixOf(key: string): string {
  return `${key.slice(key.lastIndexOf('/') + 1).slice(0, 40)}.`;
}

/** Makes a rename outlast a power cut. Windows and some network file systems can't, and need not. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder).catch(() => undefined);
  await handle?.sync().catch(() => {});
  await handle?.close();
}
