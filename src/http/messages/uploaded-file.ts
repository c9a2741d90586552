import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';

/** A file of a multipart request. Its temporary file is removed when the request ends: move or copy it to keep it. */
export class UploadedFile {
  /** As the client named it, without any folders. */
  readonly filename: string;
  /** As the client declared it. */
  readonly mediaType: string;
  readonly size: number;
  readonly sha1: string;
  /** The temporary file. */
  readonly path: string;

  constructor(file: Pick<UploadedFile, 'filename' | 'mediaType' | 'size' | 'sha1' | 'path'>) {
    this.filename = file.filename;
    this.mediaType = file.mediaType;
    this.size = file.size;
    this.sha1 = file.sha1;
    this.path = file.path;
  }

  stream(): Readable {
    return createReadStream(this.path);
  }
}
