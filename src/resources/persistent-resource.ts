import { extname } from 'node:path';

/** A stored file under one name. Its content never changes, and resources with equal content share one file. */
export class PersistentResource {
  collectionName = 'persistent';
  filename = '';
  /** In bytes. */
  fileSize = 0;
  /** Replaces the hash in the public URI, if it is not empty. */
  relativePublicationPath = '';
  mediaType = 'application/octet-stream';
  sha1 = '';

  /** In lower case and without the dot. */
  get fileExtension(): string {
    return extname(this.filename).slice(1).toLowerCase();
  }
}
