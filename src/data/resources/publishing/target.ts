import { cleanFilename, encodePath, subdivide } from '../filenames.ts';
import { uploadHeadersFor } from '../media-types.ts';
import type { PersistentResource } from '../persistent-resource.ts';
import type { BlobStore } from '../stores/blob-store.ts';
import type { Storage } from '../stores/storage.ts';

export type Publication = Pick<PersistentResource, 'collectionName' | 'sha1' | 'filename' | 'mediaType'>;

export interface TargetOptions {
  readonly store: BlobStore;
  /** Absolute, or relative to the application's base URI. It ends in a slash. */
  readonly baseUri: string;
  readonly subdivideHashPathSegment: boolean;
}

/** Where the public finds resources: the application serves those of a folder, and a bucket serves its own. */
export class Target {
  readonly store: BlobStore;
  /** The path under which the application serves this target, if it does. With a leading slash, from the host's root. */
  readonly servedPath: string | undefined;
  readonly #isAbsolute: boolean;

  constructor(private readonly options: TargetOptions) {
    const { store, baseUri } = options;
    const [origin] = /^(?:https?:)?\/\/[^/]*/i.exec(baseUri) ?? [];
    this.store = store;
    this.#isAbsolute = origin !== undefined || baseUri.startsWith('/');
    // A CDN at an absolute URI pulls from the same path here.
    this.servedPath = store.path === undefined ? undefined : baseUri.slice(origin?.length);
  }

  uriOf(key: string, applicationUri: string): string {
    return (this.#isAbsolute ? '' : applicationUri) + this.options.baseUri + encodePath(key);
  }

  keyOf({ sha1, filename }: Publication): string {
    return this.folderOf(sha1) + cleanFilename(filename);
  }

  folderOf(sha1: string): string {
    return `${this.options.subdivideHashPathSegment ? subdivide(sha1) : sha1}/`;
  }

  /** Copies the content unless it is there already, and says whether it did. */
  async publish(resource: Publication, size: number, storage: Storage): Promise<boolean> {
    const key = this.keyOf(resource);
    if ((await this.store.sizeOf(key)) === size) return false;
    const headers = uploadHeadersFor(resource.mediaType);
    await this.store.write(key, { size, headers, open: () => storage.read(resource.sha1) });
    return true;
  }
}
