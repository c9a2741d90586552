import { createReadStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { parseResourceUri } from '../../core/packages/index.ts';
import { currentHttpRequest, HttpRequest, HttpResponse } from '../../http/index.ts';
import type { PersistenceManager } from '../persistence/index.ts';
import type { ContentSynchronizer } from './content-synchronizer.ts';
import { resourcesError } from './errors.ts';
import { cleanFilename } from './filenames.ts';
import type { ResourceFileSystem } from './files/resource-file-system.ts';
import { parseMarker } from './markers.ts';
import { mediaTypeOf } from './media-types.ts';
import { PersistentResource } from './persistent-resource.ts';
import { respondWithFile } from './publishing/file-response.ts';
import { markAsStored, privateHeadersFor, type ResourceResponseOptions } from './publishing/private-files.ts';
import type { ResourceCollections } from './resource-collections.ts';
import type { Chunks, Spool, SpooledFile } from './spool.ts';
import type { UnsavedUploads } from './unsaved-uploads.ts';

export interface ResourceManagerParts {
  readonly collections: ResourceCollections;
  readonly synchronizer: ContentSynchronizer;
  readonly spool: Spool;
  readonly unsavedUploads: UnsavedUploads;
  readonly fileSystem: ResourceFileSystem;
  readonly persistence: PersistenceManager;
  /** The package's key as it spells it. It throws for an unknown package. */
  readonly packageKeyOf: (packageKey: string) => string;
  readonly applicationUri: () => string;
  /** In seconds. */
  readonly abandonedUploadLifetime: number;
}

type Upload = { readonly path: string; readonly filename: string } & Partial<SpooledFile>;
type Reference = [collectionName: string, filename: string, claimKey: string];

const DEFAULT_COLLECTION = 'persistent';

/** Imports, reads and deletes stored resources, and knows the public URIs of these and of the packages' files. */
export class ResourceManager {
  readonly #parts: ResourceManagerParts;

  /** @internal */
  constructor(parts: ResourceManagerParts) {
    this.#parts = parts;
  }

  /** Stores a file, given by its path or `resource://` URI. The row is written with the request's other changes. */
  importResource(path: string, collectionName = DEFAULT_COLLECTION): Promise<PersistentResource> {
    const read = async function* (fileSystem: ResourceFileSystem): AsyncGenerator<Uint8Array> {
      yield* fileSystem.createReadStream(path);
    };
    return this.importResourceFromContent(read(this.#parts.fileSystem), path, collectionName);
  }

  /** Stores text, bytes or a stream. The row is written with the request's other changes. */
  async importResourceFromContent(
    content: string | Uint8Array | AsyncIterable<string | Uint8Array>,
    filename: string,
    collectionName = DEFAULT_COLLECTION,
  ): Promise<PersistentResource> {
    const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
    const resource = await this.#spooled(chunks, (file) => this.#store(file, filename, collectionName));
    this.#parts.persistence.add(resource);
    return resource;
  }

  /** Stores an upload but writes no row: that comes with the entity that holds the resource, if there ever is one. */
  async importUploadedResource(upload: Upload, collectionName = DEFAULT_COLLECTION): Promise<PersistentResource> {
    const { path, size, sha1, filename } = upload;
    const store = (file: SpooledFile): Promise<PersistentResource> =>
      this.#store(file, filename, collectionName, file.size);
    const isSpooled = size !== undefined && sha1 !== undefined;
    const resource = await (isSpooled ? store({ path, size, sha1 }) : this.#spooled(createReadStream(path), store));
    this.#parts.unsavedUploads.add(resource);
    return resource;
  }

  /** Removes the row with the request's other changes. The file goes afterwards, unless another row needs it. */
  deleteResource(resource: PersistentResource): void {
    this.#parts.persistence.remove(resource);
  }

  async getResourceBySha1(sha1: string): Promise<PersistentResource | null> {
    const query = this.#parts.persistence.createQuery(PersistentResource);
    return query.matching(query.equals('sha1', sha1.toLowerCase())).execute().first();
  }

  /** An action that returns this stream sends it with the headers of `createResponse`, but always whole. */
  async getStreamByResource({ collectionName, sha1, filename, mediaType }: PersistentResource): Promise<Readable> {
    const stream = await this.#parts.collections.get(collectionName).storage.read(sha1);
    return markAsStored(stream, { filename, mediaType });
  }

  /**
   * Answers the current request with the file, from any collection. It heeds ranges and conditions, and makes a
   * download of whatever could run as a page.
   * @example
   * showAction(invoice: Invoice) {
   *   return this.resources.createResponse(invoice.document, { filename: `Invoice ${invoice.number}.pdf` });
   * }
   */
  async createResponse(resource: PersistentResource, options: ResourceResponseOptions = {}): Promise<HttpResponse> {
    const { collectionName, sha1, mediaType } = resource;
    const { storage } = this.#parts.collections.get(collectionName);
    const current = currentHttpRequest.get();
    // Ranges and conditions mean something else with other methods.
    const request = current?.isSafe ? current : new HttpRequest({ uri: '/' });
    return respondWithFile(request, {
      size: await storage.requireSizeOf(sha1),
      etag: `"${sha1}"`,
      headers: privateHeadersFor({ filename: options.filename ?? resource.filename, mediaType }, options.download),
      read: (range) => storage.read(sha1, range),
    });
  }

  getPublicPersistentResourceUri(resource: PersistentResource): string {
    const { name, target } = this.#parts.collections.get(resource.collectionName);
    if (target) return target.uriOf(target.keyOf(resource), this.#parts.applicationUri());
    throw resourcesError('RESOURCE_NOT_PUBLIC', `The collection "${name}" has no target, so its files have no URI.`, {
      hint: 'Send a private file from an action, with createResponse().',
    });
  }

  /** @param path Below the package's `Resources/Public`. */
  getPublicPackageResourceUri(packageKey: string, path: string): string {
    return this.getPublicPackageResourceUriByPath(`resource://${packageKey}/Public/${path}`);
  }

  getPublicPackageResourceUriByPath(uri: string): string {
    const { collections, packageKeyOf, applicationUri } = this.#parts;
    const { packageKey, segments } = parseResourceUri(uri);
    if (segments[0] !== 'Public') {
      throw resourcesError('RESOURCE_NOT_PUBLIC', `"${uri}" is not below Resources/Public, so it has no URI.`);
    }
    const key = [packageKeyOf(packageKey), ...segments.slice(1)].join('/') + (uri.endsWith('/') ? '/' : '');
    return collections.staticTarget.uriOf(key, applicationUri());
  }

  /** @internal Names an upload that has no row yet. Sign it before it leaves the server. */
  referenceTo(resource: PersistentResource): string | undefined {
    const claim = this.#parts.synchronizer.claimOf(resource);
    this.#parts.unsavedUploads.offer(resource);
    const reference: Reference | undefined = claim && [resource.collectionName, resource.filename, claim.key];
    return reference && Buffer.from(JSON.stringify(reference)).toString('base64url');
  }

  /** @internal The upload that `referenceTo` named, or undefined if it has been cleaned up since. */
  async restore(reference: string): Promise<PersistentResource | undefined> {
    const { collections, synchronizer, unsavedUploads, abandonedUploadLifetime } = this.#parts;
    const [collectionName = '', filename = '', claimKey = ''] = parseReference(reference);
    const [storage, claim] = [collections.find(collectionName)?.storage, parseMarker(claimKey)];
    if (!storage || !claim) return undefined;
    const resource = createResource(claim.sha1, filename, collectionName);
    await synchronizer.claim(resource, abandonedUploadLifetime * 1000, {
      earlier: claim,
      uploadSize: claim.uploadSize,
    });
    const fileSize = await storage.sizeOf(claim.sha1);
    if (fileSize === undefined) return synchronizer.release(resource).then(() => undefined);
    unsavedUploads.addRestored(Object.assign(resource, { fileSize }));
    return resource;
  }

  async #spooled<T>(chunks: Chunks, use: (file: SpooledFile) => Promise<T>): Promise<T> {
    const file = await this.#parts.spool.take(chunks);
    return use(file).finally(() => rm(file.path, { force: true }));
  }

  async #store(
    { path, size, sha1 }: SpooledFile,
    filename: string,
    collection: string,
    uploadSize?: number,
  ): Promise<PersistentResource> {
    const { collections, synchronizer, abandonedUploadLifetime } = this.#parts;
    const resource = Object.assign(createResource(sha1, filename, collection), { fileSize: size });
    await synchronizer.claim(resource, abandonedUploadLifetime * 1000, { uploadSize });
    await collections.get(collection).storage.put(sha1, { size, open: () => createReadStream(path) });
    return resource;
  }
}

function createResource(sha1: string, givenName: string, collectionName: string): PersistentResource {
  const filename = cleanFilename(givenName);
  return Object.assign(new PersistentResource(), { collectionName, sha1, filename, mediaType: mediaTypeOf(filename) });
}

function parseReference(reference: string): Partial<Reference> {
  try {
    return (JSON.parse(Buffer.from(reference, 'base64url').toString()) as unknown[]).map(String) as Reference;
  } catch {
    return [];
  }
}
