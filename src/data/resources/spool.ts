import { createHash, randomUUID } from 'node:crypto';
import { mkdir, open, readdir, rm, stat, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { unlessMissing } from '../../base/files/index.ts';
import { unavailable } from './stores/blob-store.ts';

export interface SpooledFile {
  readonly path: string;
  readonly size: number;
  readonly sha1: string;
}

export type Chunks = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

const LEFTOVER_AGE = 24 * 3_600_000;

/** Temporary files for content whose hash is not known yet, or that has to be on this machine for a while. */
export class Spool {
  constructor(private readonly folder: string) {}

  /** The caller removes the file. An error of the source is passed on as it is. */
  async take(chunks: Chunks): Promise<SpooledFile> {
    const path = join(this.folder, randomUUID());
    const hash = createHash('sha1');
    const fail = (cause: unknown): Promise<never> => Promise.reject(unavailable(`The folder ${this.folder}`, cause));
    const create = (): Promise<FileHandle> => mkdir(this.folder, { recursive: true }).then(() => open(path, 'ax'));
    let file: FileHandle | undefined;
    try {
      // The source is listened to from the start, or an early error of a stream would go unheard.
      for await (const chunk of chunks) {
        file ??= await create().catch(fail);
        hash.update(chunk);
        await file.appendFile(chunk).catch(fail);
      }
      file ??= await create().catch(fail);
      return { path, size: (await file.stat()).size, sha1: hash.digest('hex') };
    } catch (error) {
      if (file) await rm(path, { force: true });
      throw error;
    } finally {
      await file?.close();
    }
  }

  /** Removes what killed processes left. */
  async sweep(): Promise<void> {
    for (const name of (await unlessMissing(readdir(this.folder))) ?? []) {
      const path = join(this.folder, name);
      const stats = await unlessMissing(stat(path));
      if (stats && Date.now() - stats.mtimeMs > LEFTOVER_AGE) await rm(path, { force: true });
    }
  }
}
