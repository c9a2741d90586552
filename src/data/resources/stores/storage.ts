import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagesError } from '../../../core/packages/index.ts';
import { subdivide } from '../filenames.ts';
import { Markers, type Marker } from '../markers.ts';
import type { BlobContent, BlobStore, ByteRange } from './blob-store.ts';

/** Others wait this long for a removal whose process has died. */
const REMOVAL_LIFETIME = 30_000;
/** A removal that has not begun to delete by then gives up, well before others stop waiting for it. */
const REMOVAL_DEADLINE = 5000;

/**
 * Content by its SHA-1. Whoever adds a row first writes a claim and then looks for removals; whoever removes content
 * first writes a removal and then looks for claims. Of two that overlap, at least one sees the other.
 */
export class Storage {
  readonly markers: Markers;

  constructor(readonly store: BlobStore) {
    this.markers = new Markers(store);
  }

  /** Two names for one place must count each other's rows. */
  isSamePlaceAs(other: Storage): boolean {
    return other === this || other.store.location === this.store.location;
  }

  /** Where the content is or would be, if the storage is a folder. */
  fileOf(sha1: string): string | undefined {
    return this.store.path && join(this.store.path, this.#keyOf(sha1));
  }

  sizeOf(sha1: string): Promise<number | undefined> {
    return this.store.sizeOf(this.#keyOf(sha1));
  }

  async requireSizeOf(sha1: string): Promise<number> {
    const size = await this.sizeOf(sha1);
    if (size === undefined) throw this.#missing(sha1);
    return size;
  }

  async read(sha1: string, range?: ByteRange): Promise<Readable> {
    const stream = await this.store.read(this.#keyOf(sha1), range);
    if (stream) return stream;
    throw this.#missing(sha1);
  }

  /** From the moment this returns until the claim expires or is removed, nobody removes the content. */
  async claim(sha1: string, lifetime: number, uploadSize?: number): Promise<Marker> {
    const claim = await this.markers.add(sha1, 'claim', lifetime, uploadSize);
    while (await this.markers.hasLive(sha1, 'removal')) await sleep(20);
    return claim;
  }

  /** Call it under a claim. */
  async put(sha1: string, content: BlobContent): Promise<void> {
    if ((await this.sizeOf(sha1)) !== content.size) await this.store.write(this.#keyOf(sha1), content);
  }

  /**
   * Runs `tidy` while nobody holds or can get a claim. It may delete only as long as `isInTime` says so.
   * Returns false, and does not run it, if there is a claim.
   */
  async unclaimed(sha1: string, tidy: (isInTime: () => boolean) => Promise<void>): Promise<boolean> {
    const deadline = Date.now() + REMOVAL_DEADLINE;
    const isInTime = (): boolean => Date.now() < deadline;
    const removal = await this.markers.add(sha1, 'removal', REMOVAL_LIFETIME);
    if (await this.markers.hasLive(sha1, 'claim')) return this.markers.remove(removal).then(() => false);
    // After a failure the marker stays, since a request to delete may still be on its way.
    await tidy(isInTime);
    await this.markers.remove(removal);
    return isInTime();
  }

  /** The content's key, and those of any drafts that killed processes left. */
  async keysOf(sha1: string): Promise<{ content: string; drafts: string[] }> {
    const content = this.#keyOf(sha1);
    return { content, drafts: this.store.path ? await this.store.list(`${content}.`) : [] };
  }

  #missing(sha1: string): Error {
    return packagesError('RESOURCE_MISSING', `The content ${sha1} is not in ${this.store.location}.`);
  }

  #keyOf(sha1: string): string {
    if (!/^[\da-f]{40}$/.test(sha1)) throw packagesError('RESOURCE_MISSING', `"${sha1}" is no SHA-1 hash.`);
    return this.store.path ? subdivide(sha1) : sha1;
  }
}
