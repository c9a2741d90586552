import { extname } from 'node:path';

/** A stored file under one name. Its content never changes, and resources with equal content share one file. */
export class PersistentResource {
  readonly collectionName: string = 'persistent';
  filename = '';
  /** In bytes. */
  readonly fileSize: number = 0;
  /** A column of Flow's table, which has no effect here. */
  readonly relativePublicationPath: string = '';
  mediaType = 'application/octet-stream';
  readonly sha1: string = '';

  /** In lower case and without the dot. */
  get fileExtension(): string {
    return extname(this.filename).slice(1).toLowerCase();
  }
}
