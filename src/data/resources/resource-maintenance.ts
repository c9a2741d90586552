import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { unlessMissing } from '../../base/files/index.ts';
import type { ResourcePaths } from '../../core/packages/index.ts';
import type { ContentSynchronizer } from './content-synchronizer.ts';
import { contentTypeOf, isPassive, mediaTypeOf } from './media-types.ts';
import { findPublicFile } from './publishing/static-files.ts';
import type { ResourceCollections } from './resource-collections.ts';
import type { ResourceRecord, ResourceRecords } from './resource-records.ts';
import type { Spool } from './spool.ts';

export interface MaintenanceParts {
  readonly collections: ResourceCollections;
  readonly synchronizer: ContentSynchronizer;
  readonly records: ResourceRecords;
  readonly spool: Spool;
  readonly paths: ResourcePaths;
  readonly packageKeys: readonly string[];
  /** False for an application that stores no resources, whose database is then left alone. */
  readonly hasRecords: () => boolean;
}

export interface PublishOptions {
  /** Defaults to all. `static` is the packages' public files. */
  readonly collectionName?: string | undefined;
  readonly onProgress?: (key: string) => void;
}

/** The work behind `resource:publish` and `resource:clean`. */
export class ResourceMaintenance {
  constructor(private readonly parts: MaintenanceParts) {}

  /** Copies public files to their targets, for a web server or bucket to serve. */
  async publish(options: PublishOptions = {}): Promise<{ published: number; missing: ResourceRecord[] }> {
    const { collectionName, onProgress } = options;
    const result = { published: 0, missing: [] as ResourceRecord[] };
    const count = (key: string): void => {
      result.published++;
      onProgress?.(key);
    };
    if (collectionName === undefined || collectionName === 'static') {
      for (const packageKey of this.parts.packageKeys) await this.#publishFolder(packageKey, '', count);
    } else {
      this.parts.collections.get(collectionName);
    }
    for await (const record of collectionName === 'static' ? [] : this.#records()) {
      const { storage, target, name } = this.parts.collections.find(record.collectionName) ?? {};
      if (!storage || !target || name !== (collectionName ?? name)) continue;
      // A web server would send the file without the headers that keep it from running, and go by its name.
      const isSafe = isPassive(record.mediaType) && isPassive(mediaTypeOf(record.filename));
      const size = await storage.sizeOf(record.sha1);
      if (size === undefined) result.missing.push(record);
      else if (!isSafe && target.servedPath !== undefined) continue;
      else if (await target.publish(record, size, storage)) count(target.keyOf(record));
    }
    return result;
  }

  /** Removes abandoned uploads and whatever killed processes left, and returns the hashes. It also runs on its own. */
  async removeAbandoned(): Promise<string[]> {
    await this.parts.spool.sweep();
    return this.parts.synchronizer.sweep();
  }

  /** Also lists the rows whose content is missing. Those are for a person to judge, and are not deleted. */
  async clean(): Promise<{ removed: string[]; missing: ResourceRecord[] }> {
    const removed = await this.removeAbandoned();
    const missing: ResourceRecord[] = [];
    for await (const record of this.#records()) {
      const size = await this.parts.collections.find(record.collectionName)?.storage.sizeOf(record.sha1);
      if (size === undefined) missing.push(record);
    }
    return { removed, missing };
  }

  async *#records(): AsyncGenerator<ResourceRecord> {
    if (this.parts.hasRecords()) yield* this.parts.records.all();
  }

  async #publishFolder(packageKey: string, folder: string, count: (key: string) => void): Promise<void> {
    const { paths, collections } = this.parts;
    const folderPath = paths.resolvePublic(packageKey, folder);
    for (const entry of (await unlessMissing(readdir(folderPath, { withFileTypes: true }))) ?? []) {
      const path = folder + entry.name;
      const file = findPublicFile(paths, packageKey, path);
      if (file === undefined) continue;
      if (entry.isDirectory()) await this.#publishFolder(packageKey, `${path}/`, count);
      const stats = await unlessMissing(stat(file));
      if (!stats?.isFile()) continue;
      await collections.staticTarget.store.write(`${packageKey}/${path}`, {
        size: stats.size,
        headers: { 'content-type': contentTypeOf(mediaTypeOf(path)) },
        open: () => createReadStream(file),
      });
      count(`${packageKey}/${path}`);
    }
  }
}
