import { createHash, randomUUID } from 'node:crypto';
import { mkdir, open, readdir, stat, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { Busboy, type BusboyFileStream, type BusboyInstance } from '@fastify/busboy';
import { hasErrorCode, messageOf, type MillraceError } from '../../base/errors/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import { onExecutionEnd } from '../../base/execution/index.ts';
import { httpError } from '../errors.ts';
import type { HttpRequest } from '../messages/http-request.ts';
import { UploadedFile } from '../messages/uploaded-file.ts';
import { limitedChunks, tooLarge } from './body-reader.ts';
import { FieldTree } from './field-tree.ts';
import { limitHint, pastFieldLimit } from './limits.ts';

const ABANDONED_AFTER_MILLISECONDS = 24 * 60 * 60 * 1000;
/** For the boundary and headers of each part, and for what the parser has not yet passed on. */
const FRAMING_BYTES_PER_PART = 512;
const BUFFERED_BYTES = 2 ** 20;

/** Reads the fields of a multipart body, and streams its files into a folder until the running scope ends. */
export function parseMultipart(request: HttpRequest, uploadPath: string): Promise<Dictionary> {
  return new MultipartReader(request, uploadPath).read();
}

/** Clears away what a killed process has left. Other processes share the folder, so only age can tell. */
export async function removeAbandonedFiles(uploadPath: string): Promise<void> {
  const paths = (await readdir(uploadPath).catch(() => [])).map((name) => join(uploadPath, name));
  const removals = paths.map(async (path) => {
    if (Date.now() - (await stat(path)).mtimeMs > ABANDONED_AFTER_MILLISECONDS) await unlink(path);
  });
  await Promise.allSettled(removals);
}

class MultipartReader {
  /** In the order of the body, which decides the indexes of `files[]`. */
  readonly #parts: { name: string; value: string | UploadedFile | undefined }[] = [];
  readonly #uploads: { stream: BusboyFileStream; path: string; stored: Promise<void> }[] = [];
  #fieldBytes = 0;
  #fileBytes = 0;
  #isOver = false;
  #fail!: (error: unknown) => void;

  constructor(
    private readonly request: HttpRequest,
    private readonly uploadPath: string,
  ) {}

  async read(): Promise<Dictionary> {
    const parser = this.#createParser();
    onExecutionEnd(() => this.#removeFiles());
    await new Promise<void>((resolve, reject) => {
      this.#fail = (error) => {
        this.#isOver = true;
        reject(error);
      };
      parser.on('finish', () => void Promise.all(this.#uploads.map(({ stored }) => stored)).then(() => resolve()));
      this.#feed(parser).catch(this.#fail);
    });
    const fields = new FieldTree(this.request.limits);
    for (const { name, value } of this.#parts) if (value !== undefined) fields.add(name, value);
    return fields.toData();
  }

  #createParser(): BusboyInstance {
    const { limits } = this.request;
    let parser: BusboyInstance;
    try {
      parser = new Busboy({
        headers: { 'content-type': this.request.header('content-type')! },
        limits: { fieldSize: limits.bodySize + 1, parts: limits.fields },
        isPartAFile: (_name, _type, filename) => filename !== undefined,
      });
    } catch (cause) {
      throw malformed(cause);
    }
    parser.on('field', (name, value, _isNameCut, isCut, _encoding, type) => {
      // The FormData of Node.js sends an empty file input like this. As a field it would replace `name[…]`.
      if (value !== '' || type !== 'application/octet-stream') this.#addField(name ?? '', value, isCut);
    });
    parser.on('file', (name, stream, filename, _encoding, type) => this.#addFile(name ?? '', stream, filename, type));
    parser.on('error', (cause) => this.#fail(malformed(cause)));
    return parser.on('partsLimit', () => {
      this.#fail(pastFieldLimit('fields', `The request has more than ${limits.fields} fields.`));
    });
  }

  async #feed(parser: BusboyInstance): Promise<void> {
    const { uploadSize, bodySize, fields } = this.request.limits;
    // Reading headers takes several times as long as storing a file, so they don't get the room of the uploads.
    const mostText = bodySize + fields * FRAMING_BYTES_PER_PART + BUFFERED_BYTES;
    let parsedBytes = 0;
    for await (const chunk of limitedChunks(this.request, uploadSize + bodySize, 'uploadSize')) {
      if (this.#isOver) return;
      const fileBytes = this.#uploads.reduce((sum, { stream }) => sum + stream.bytesRead, 0);
      if (parsedBytes - fileBytes > mostText) throw tooLarge('The text of the form', bodySize, 'bodySize');
      await new Promise((resolve) => parser.write(chunk, resolve));
      parsedBytes += chunk.length;
      if (this.#isOver) return;
    }
    parser.end();
  }

  #addField(name: string, value: string, isCut: boolean): void {
    const { bodySize } = this.request.limits;
    this.#fieldBytes += name.length + Buffer.byteLength(value);
    if (isCut || this.#fieldBytes > bodySize) this.#fail(tooLarge('The text of the form', bodySize, 'bodySize'));
    else this.#parts.push({ name, value });
  }

  #addFile(name: string, stream: BusboyFileStream, filename: string, mediaType: string): void {
    stream.on('error', (cause) => this.#fail(malformed(cause)));
    const { files } = this.request.limits;
    if (filename !== '' && this.#uploads.length >= files) {
      const reason = `The request has more than ${files} files.`;
      this.#fail(httpError('HTTP_BODY_TOO_LARGE', reason, { hint: limitHint('files') }));
    }
    // A file input that was left empty is sent as a file without a name.
    if (filename === '' || this.#isOver) return void stream.resume();
    const part = { name, value: undefined as UploadedFile | undefined };
    const path = join(this.uploadPath, randomUUID());
    const stored = this.#store(stream, path).then(
      (content) => void (part.value = new UploadedFile({ ...content, path, mediaType, filename: clean(filename) })),
      this.#fail,
    );
    this.#parts.push(part);
    this.#uploads.push({ stream, path, stored });
  }

  async #store(stream: Readable, path: string): Promise<{ size: number; sha1: string }> {
    const { uploadSize } = this.request.limits;
    const hash = createHash('sha1');
    let size = 0;
    await mkdir(this.uploadPath, { recursive: true }).catch(unwritable);
    const file = await open(path, 'ax').catch(unwritable);
    try {
      for await (const chunk of stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        size += chunk.length;
        if ((this.#fileBytes += chunk.length) > uploadSize) throw tooLarge('The upload', uploadSize, 'uploadSize');
        hash.update(chunk);
        await file.appendFile(chunk).catch(unwritable);
      }
    } finally {
      await file.close();
    }
    return { size, sha1: hash.digest('hex') };
  }

  async #removeFiles(): Promise<void> {
    this.#isOver = true;
    const removals = this.#uploads.map(async ({ stream, path, stored }) => {
      stream.destroy();
      await stored;
      await unlink(path).catch((error: unknown) => {
        if (!hasErrorCode(error, 'ENOENT', 'ENOTDIR')) throw error;
      });
    });
    await Promise.all(removals);
  }
}

/** Browsers write a quotation mark in a file's name as `%22`. */
function clean(filename: string): string {
  return filename.replaceAll('%22', '"').replace(/\p{Cc}/gu, '');
}

function malformed(cause: unknown): MillraceError {
  return httpError('HTTP_BODY_MALFORMED', `The multipart body is malformed: ${messageOf(cause)}`, { cause });
}

function unwritable(cause: unknown): never {
  throw httpError('HTTP_UPLOAD_UNWRITABLE', `An upload cannot be stored: ${messageOf(cause)}`, {
    cause,
    hint: 'Data/Temporary must be writable and have room.',
  });
}
