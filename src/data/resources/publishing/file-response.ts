import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { HttpResponse, type HttpRequest } from '../../../http/index.ts';
import type { ContentHeaders } from '../media-types.ts';
import type { ByteRange } from '../stores/blob-store.ts';

export interface ServedFile {
  readonly size: number;
  /** With its quotes. */
  readonly etag: string;
  readonly modifiedAt?: Date;
  readonly headers: ContentHeaders;
  read(range: ByteRange): Promise<Readable>;
}

const STREAM_THRESHOLD = 64 * 1024;

/** Answers GET or HEAD with a file, heeding conditions and a single range. */
export async function respondWithFile(request: HttpRequest, file: ServedFile): Promise<HttpResponse> {
  const { size, etag } = file;
  const lastModified = file.modifiedAt?.toUTCString();
  const headers = { ...file.headers, etag, 'accept-ranges': 'bytes', 'x-content-type-options': 'nosniff' };
  const response = new HttpResponse(undefined, { headers });
  if (lastModified) response.setHeader('last-modified', lastModified);
  if (isFresh(request, etag, lastModified))
    return Object.assign(response.removeHeader('content-type'), { status: 304 });

  const condition = request.header('if-range');
  const isSameFile = condition === undefined || condition === etag || condition === lastModified;
  const range = isSameFile ? parseRange(request.header('range'), size) : undefined;
  if (range && range.start >= size) {
    return new HttpResponse('', { status: 416, headers: { 'content-range': `bytes */${size}` } });
  }
  const { start, end } = range ?? { start: 0, end: size - 1 };
  const length = end - start + 1;
  if (range) response.setHeader('content-range', `bytes ${start}-${end}/${size}`).status = 206;
  response.setHeader('content-length', length);
  if (request.method === 'HEAD' || length === 0) return response;
  const stream = await file.read({ start, end });
  response.body = length > STREAM_THRESHOLD ? stream : await buffer(stream);
  return response;
}

function isFresh(request: HttpRequest, etag: string, lastModified: string | undefined): boolean {
  const known = request.header('if-none-match');
  if (known !== undefined) return known.split(',').some((tag) => ['*', etag, `W/${etag}`].includes(tag.trim()));
  return Date.parse(lastModified ?? '') <= Date.parse(request.header('if-modified-since') ?? '');
}

/** Undefined for a malformed header and for several ranges, which HTTP allows to answer with the whole file. */
function parseRange(header: string | undefined, size: number): ByteRange | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(header ?? '') ?? [];
  if (!first) return last ? { start: Math.max(0, size - Number(last)), end: size - 1 } : undefined;
  if (last && Number(last) < Number(first)) return undefined;
  return { start: Number(first), end: Math.min(last ? Number(last) : Infinity, size - 1) };
}
