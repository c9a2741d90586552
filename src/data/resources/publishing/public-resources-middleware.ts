import type { MaybePromise } from '../../../base/async/index.ts';
import type { ResourcePaths } from '../../../core/packages/index.ts';
import type { HttpRequest, HttpResponse, Middleware, RequestHandler } from '../../../http/index.ts';
import { cleanFilename, decodePath, subdivide } from '../filenames.ts';
import { uploadHeadersFor } from '../media-types.ts';
import type { ResourceCollections } from '../resource-collections.ts';
import type { ResourceRecords } from '../resource-records.ts';
import { respondWithFile, type ServedFile } from './file-response.ts';
import { findStaticFile } from './static-files.ts';
import type { Target } from './target.ts';

const STORED_KEY = /^((?:[\da-f]\/){4})?([\da-f]{40})\/([^/]+)$/;

/** Serves the packages' public files and stored resources. Whatever it does not have is left to the routes. */
export class PublicResourcesMiddleware implements Middleware {
  readonly #targets: readonly Target[];

  constructor(
    private readonly collections: ResourceCollections,
    private readonly paths: ResourcePaths,
    private readonly records: ResourceRecords,
  ) {
    const targets = new Set([collections.staticTarget, ...collections.all.flatMap(({ target }) => target ?? [])]);
    this.#targets = [...targets].filter(({ servedPath }) => servedPath !== undefined && servedPath !== '/');
  }

  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    for (const target of this.#targets) if (keyIn(request, target) !== undefined) return this.#serve(request, next);
    return next(request);
  }

  async #serve(request: HttpRequest, next: RequestHandler): Promise<HttpResponse> {
    for (const target of request.method === 'GET' || request.method === 'HEAD' ? this.#targets : []) {
      const key = decodePath(keyIn(request, target) ?? '');
      if (!key) continue;
      const isStatic = target === this.collections.staticTarget;
      const file = (isStatic && (await findStaticFile(this.paths, key))) || (await this.#findStored(target, key));
      if (file) return respondWithFile(request, file);
    }
    return next(request);
  }

  /** Only a row makes content public, and only under its own name: the URI decides neither the name nor the type. */
  async #findStored(target: Target, key: string): Promise<ServedFile | undefined> {
    const [, folders, sha1, filename] = STORED_KEY.exec(key) ?? [];
    if (!sha1 || (folders && folders + sha1 !== subdivide(sha1))) return undefined;
    for (const { name, storage } of this.collections.all.filter((collection) => collection.target === target)) {
      const size = await storage.sizeOf(sha1);
      if (size === undefined) continue;
      const record = (await this.records.withContent(sha1)).find(
        (row) => row.collectionName === name && (row.filename === filename || cleanFilename(row.filename) === filename),
      );
      if (!record) continue;
      const headers = uploadHeadersFor(record.mediaType);
      return { size, etag: `"${sha1}"`, headers, read: (range) => storage.read(sha1, range) };
    }
    return undefined;
  }
}

function keyIn({ path, basePath }: HttpRequest, { servedPath = '' }: Target): string | undefined {
  const offset = servedPath.startsWith('/') ? 0 : basePath.length;
  return path.startsWith(servedPath, offset) ? path.slice(offset + servedPath.length) : undefined;
}
