import { onExecutionEnd } from '../../base/execution/index.ts';
import { packagesError } from '../../core/packages/index.ts';
import type { CommitChanges, CommitListener, PersistenceManager } from '../persistence/index.ts';
import type { Marker } from './markers.ts';
import { PersistentResource } from './persistent-resource.ts';
import type { Publication } from './publishing/target.ts';
import type { ResourceCollections } from './resource-collections.ts';
import type { ResourceRecords } from './resource-records.ts';
import type { BlobStore } from './stores/blob-store.ts';
import type { Storage } from './stores/storage.ts';

interface ClaimOptions {
  readonly earlier?: Marker;
  /** Has the claim count among the uploads that wait for a row. */
  readonly uploadSize?: number | undefined;
}

/** How long a commit may take. */
const COMMIT_TIME = 10 * 60_000;

const resourcesIn = (...groups: (readonly object[])[]): PersistentResource[] =>
  groups.flatMap((group) => group.filter((entity) => entity instanceof PersistentResource));

/**
 * Keeps files in step with rows: content is there before its row commits, and goes after its last row has gone.
 * Each step leaves a marker until it is complete, so `sweep` can finish what a killed process began.
 */
export class ContentSynchronizer implements CommitListener {
  readonly #claims = new WeakMap<PersistentResource, Marker>();
  readonly #prepared = new WeakSet<PersistentResource>();
  readonly #doubts = new WeakMap<PersistentResource, Marker>();
  /** Their content stays until the execution ends, as one of its later commits may give them another holder. */
  readonly #releasedParts = new WeakSet<PersistentResource>();

  /** @param report Hears of failures after a commit, which must not fail the request. */
  constructor(
    private readonly collections: ResourceCollections,
    private readonly records: ResourceRecords,
    private readonly persistence: PersistenceManager,
    private readonly report: (error: unknown) => void,
  ) {}

  /** Holds the content for a row that does not exist yet. It replaces an earlier claim of the same resource. */
  async claim(resource: PersistentResource, lifetime: number, options: ClaimOptions = {}): Promise<void> {
    const { earlier = this.#claims.get(resource), uploadSize } = options;
    const storage = this.#storageOf(resource);
    this.#claims.set(resource, await storage.claim(resource.sha1, lifetime, uploadSize));
    if (earlier) await storage.markers.remove(earlier);
  }

  /** Gives up a claim. The content goes at once, unless a row or another claim needs it. */
  async release(resource: PersistentResource): Promise<void> {
    const claim = this.#claims.get(resource);
    if (claim === undefined) return;
    const storage = this.#storageOf(resource);
    const doubt = await storage.markers.add(resource.sha1, 'doubt', COMMIT_TIME);
    this.#claims.delete(resource);
    await storage.markers.remove(claim);
    // The content is settled when that other claim ends.
    if (await storage.markers.hasLive(resource.sha1, 'claim')) await storage.markers.remove(doubt);
    else await this.#settle(storage, doubt);
  }

  claimOf(resource: PersistentResource): Marker | undefined {
    return this.#claims.get(resource);
  }

  /** Copying to a target may take long, so it is done before the transaction takes its locks. */
  async beforeCommit(changes: CommitChanges): Promise<void> {
    for (const resource of this.#needingContent(changes)) {
      await this.#prepare(resource);
      this.#prepared.add(resource);
    }
  }

  /** Only now is it known what other listeners have added, and what removal has cascaded to. */
  async duringCommit(changes: CommitChanges): Promise<void> {
    const { updated, removed } = changes;
    for (const resource of this.#needingContent(changes)) {
      if (!this.#prepared.delete(resource)) await this.#prepare(resource);
    }
    for (const resource of resourcesIn(updated, removed)) {
      const storage = this.collections.find(resource.collectionName)?.storage;
      if (storage) this.#doubts.set(resource, await storage.markers.add(resource.sha1, 'doubt', COMMIT_TIME));
    }
    for (const resource of resourcesIn(removed)) {
      if (this.persistence.mayComeBack(resource)) this.#releasedParts.add(resource);
    }
  }

  async afterCommit({ added, updated, removed }: CommitChanges): Promise<void> {
    for (const resource of resourcesIn(added, updated, removed)) {
      const [claim, doubt] = [this.#claims.get(resource), this.#doubts.get(resource)];
      this.#claims.delete(resource);
      this.#doubts.delete(resource);
      const settle = async (): Promise<unknown> => doubt && this.#settle(this.#storageOf(resource), doubt);
      try {
        if (claim) await this.#storageOf(resource).markers.remove(claim);
        if (this.#releasedParts.delete(resource)) onExecutionEnd(() => settle().catch(this.report));
        else await settle();
      } catch (error) {
        this.report(error);
      }
    }
  }

  /** Settles every expired marker, and returns the hashes of the content that went. */
  async sweep(): Promise<string[]> {
    const removed = new Set<string>();
    const failures: unknown[] = [];
    for (const storage of this.collections.storages) {
      try {
        for (const marker of await storage.markers.expired()) {
          if (await this.#settle(storage, marker)) removed.add(marker.sha1);
        }
      } catch (error) {
        // One storage that is down does not keep the others from being swept.
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
    return [...removed];
  }

  #needingContent({ added, updated }: CommitChanges): PersistentResource[] {
    return [...resourcesIn(added), ...resourcesIn(updated).filter((resource) => this.#isCopiedToTarget(resource))];
  }

  async #prepare(resource: PersistentResource): Promise<void> {
    const { storage, target } = this.collections.get(resource.collectionName);
    const claimedUntil = this.#claims.get(resource)?.expiresAt ?? 0;
    if (claimedUntil < Date.now() + COMMIT_TIME) await this.claim(resource, COMMIT_TIME);
    const size = await storage.sizeOf(resource.sha1);
    if (size === undefined) {
      throw packagesError('RESOURCE_MISSING', `The resource "${resource.filename}" can't be saved without content.`, {
        hint: 'Create resources through the import methods of ResourceManager.',
      });
    }
    if (this.#isCopiedToTarget(resource)) await target!.publish(resource, size, storage);
  }

  /** Removes whatever no row needs of one content, and says whether the content itself went. */
  async #settle(storage: Storage, marker: Marker): Promise<boolean> {
    let isRemoved = false;
    const isSettled = await storage.unclaimed(marker.sha1, async (isInTime) => {
      const { content, drafts } = await storage.keysOf(marker.sha1);
      const unneeded = drafts.map((key): [BlobStore, string] => [storage.store, key]);
      const records = await this.records.withContent(marker.sha1);
      // A row of a collection that is no longer configured may well mean this storage.
      const users = records.filter(
        (row) => this.collections.find(row.collectionName)?.storage.isSamePlaceAs(storage) ?? true,
      );
      for (const { target, storage: source } of this.collections.all) {
        if (!target || !source.isSamePlaceAs(storage)) continue;
        const needed = new Set(records.map((record) => this.#publicationOf(record, target.store)));
        for (const key of await target.store.list(target.folderOf(marker.sha1))) {
          if (!needed.has(key)) unneeded.push([target.store, key]);
        }
      }
      for (const [store, key] of unneeded) if (isInTime()) await store.delete(key);
      isRemoved = users.length === 0 && (await storage.sizeOf(marker.sha1)) !== undefined && isInTime();
      if (isRemoved) await storage.store.delete(content);
    });
    if (isSettled) await storage.markers.remove(marker);
    return isRemoved;
  }

  #publicationOf(record: Publication, store: BlobStore): string | undefined {
    const target = this.collections.find(record.collectionName)?.target;
    return target?.store.location === store.location ? target.keyOf(record) : undefined;
  }

  #isCopiedToTarget({ collectionName }: PersistentResource): boolean {
    const target = this.collections.find(collectionName)?.target;
    return target !== undefined && target.servedPath === undefined;
  }

  #storageOf({ collectionName }: PersistentResource): Storage {
    return this.collections.get(collectionName).storage;
  }
}
