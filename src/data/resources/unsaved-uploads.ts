import { currentRequestExecution, type RequestExecution } from '../../http/index.ts';
import type { ContentSynchronizer } from './content-synchronizer.ts';
import type { PersistentResource } from './persistent-resource.ts';
import type { ResourceCollections } from './resource-collections.ts';

/** For all uploads that wait for a row, in all processes together. */
export interface UnsavedUploadLimits {
  /** In bytes. */
  readonly size: number;
  readonly files: number;
}

export interface UnsavedUploadsParts {
  readonly collections: ResourceCollections;
  readonly synchronizer: ContentSynchronizer;
  readonly limits: UnsavedUploadLimits;
  readonly warn: (message: string) => void;
  readonly report: (error: unknown) => void;
}

/** Decides at the end of a request which of its uploads may wait for a row, and removes the others. */
export class UnsavedUploads {
  readonly #uploads = new WeakMap<RequestExecution, PersistentResource[]>();
  readonly #offered = new WeakSet<PersistentResource>();
  readonly #restored = new WeakSet<PersistentResource>();

  constructor(private readonly parts: UnsavedUploadsParts) {}

  add(resource: PersistentResource): void {
    const execution = currentRequestExecution();
    if (execution === undefined) return;
    if (!this.#uploads.has(execution)) {
      this.#uploads.set(execution, []);
      execution.onEnd(() => this.#conclude(execution).catch(this.parts.report));
    }
    this.#uploads.get(execution)!.push(resource);
  }

  /** The form of an earlier page offers this one, however the request ends. */
  addRestored(resource: PersistentResource): void {
    this.#restored.add(resource);
    this.add(resource);
  }

  /** A form on the page that is being rendered offers it again. */
  offer(resource: PersistentResource): void {
    this.#offered.add(resource);
  }

  async #conclude(execution: RequestExecution): Promise<void> {
    const { synchronizer } = this.parts;
    const waitingForForms: PersistentResource[] = [];
    for (const resource of this.#uploads.get(execution)!) {
      if (synchronizer.claimOf(resource) === undefined) continue;
      const isOffered = this.#offered.has(resource) && execution.outcome !== 'failed';
      if (isOffered || this.#restored.has(resource)) waitingForForms.push(resource);
      else if (execution.outcome !== undefined) await synchronizer.release(resource);
    }
    if (waitingForForms.length > 0) await this.#keepWithinLimits(waitingForForms);
  }

  /** Each request's claims are in the storage before it counts, so requests side by side cannot overlook each other. */
  async #keepWithinLimits(resources: PersistentResource[]): Promise<void> {
    const { synchronizer, limits, warn } = this.parts;
    const sizes = await this.#waitingSizes();
    let files = sizes.length;
    let size = sizes.reduce((sum, each) => sum + each, 0);
    for (const resource of resources.toReversed()) {
      if (size <= limits.size && files <= limits.files) return;
      const limit = size > limits.size ? 'keptUploadSize' : 'keptUploads';
      warn(`An upload was not kept for its form. The limit is the setting Neos.Flow.http.limits.${limit}.`);
      await synchronizer.release(resource);
      size -= resource.fileSize;
      files--;
    }
  }

  async #waitingSizes(): Promise<number[]> {
    const places = new Map(this.parts.collections.storages.map((storage) => [storage.store.location, storage]));
    const sizes = await Promise.all([...places.values()].map(({ markers }) => markers.uploadSizes()));
    return sizes.flat();
  }
}
