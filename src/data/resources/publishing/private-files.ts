import type { Readable } from 'node:stream';
import { encodeUrlPart } from '../../../base/text/index.ts';
import type { HttpResponse } from '../../../http/index.ts';
import { cleanFilename } from '../filenames.ts';
import { isPassive, UNKNOWN_MEDIA_TYPE, uploadHeadersFor, type ContentHeaders } from '../media-types.ts';

export interface ResourceResponseOptions {
  /** The name under which the browser saves the file. Defaults to the resource's. */
  readonly filename?: string | undefined;
  /** Makes it a download even if it could be shown. */
  readonly download?: boolean | undefined;
}

interface StoredFile {
  readonly filename: string;
  readonly mediaType: string;
}

const UNNAMED: StoredFile = { filename: 'file', mediaType: UNKNOWN_MEDIA_TYPE };

const filesOfStreams = new WeakMap<object, StoredFile>();

/** The headers of a stored file that only some may see. The browser asks again each time, so that the policy does too. */
export function privateHeadersFor({ filename, mediaType }: StoredFile, download = false): ContentHeaders {
  return {
    ...uploadHeadersFor(mediaType),
    'cache-control': 'private, no-cache',
    'content-disposition': dispositionOf(isPassive(mediaType) && !download ? 'inline' : 'attachment', filename),
  };
}

/** Notes that the stream has stored content, which a visitor may have written. */
export function markAsStored(stream: Readable, file = UNNAMED): Readable {
  filesOfStreams.set(stream, file);
  return stream;
}

/**
 * If the body is the stream of a stored file, adds the headers that the action has not set and that keep it harmless.
 * @param formatType That of the request's format. It stands in for an unknown type.
 */
export function containStoredBody(response: HttpResponse, formatType: string): void {
  const file = typeof response.body === 'object' ? filesOfStreams.get(response.body) : undefined;
  if (file === undefined) return;
  const isTypedByFormat = file.mediaType === UNKNOWN_MEDIA_TYPE && !formatType.startsWith('text/html');
  const type = response.header('content-type') ?? (isTypedByFormat ? formatType : file.mediaType);
  const mediaType = type.replace(/;[^,]*$/, '').toLowerCase();
  const headers = { ...privateHeadersFor({ filename: file.filename, mediaType }), 'x-content-type-options': 'nosniff' };
  for (const [name, value] of Object.entries(headers)) response.headers[name] ??= value;
}

/** RFC 6266: an ASCII name for every client, and the true one for those that know `filename*`. */
function dispositionOf(kind: 'inline' | 'attachment', filename: string): string {
  const name = cleanFilename(filename);
  const asciiName = name.replace(/[^\x20-\x7e]|["%;]/gu, '_');
  const disposition = `${kind}; filename="${asciiName}"`;
  return asciiName === name ? disposition : `${disposition}; filename*=UTF-8''${encodeUrlPart(name)}`;
}
