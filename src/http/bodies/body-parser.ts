import { TextDecoder } from 'node:util';
import type { MaybePromise } from '../../base/async/index.ts';
import { httpError } from '../errors.ts';
import type { HttpRequest } from '../messages/http-request.ts';
import { FieldTree } from './field-tree.ts';
import { parseJsonBody } from './json-body.ts';
import type { RequestLimits } from './limits.ts';
import { parseFormBody } from './url-encoded.ts';

const URL_ENCODED = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

export function isFormType(mediaType: string | undefined): boolean {
  return mediaType === URL_ENCODED || mediaType === MULTIPART;
}

export function isJsonType(mediaType: string | undefined): boolean {
  return mediaType !== undefined && /^application\/(?:[\w.-]+\+)?json$/.test(mediaType);
}

/** Reads form, multipart and JSON bodies. Any other stays unread, for the application. */
export class BodyParser {
  #sweep: Promise<void> | undefined;

  /** @param uploadPath The folder for the temporary files of uploads. */
  constructor(private readonly uploadPath: string) {}

  /** Sets `parsedBody`, unless it is set already. */
  parse(request: HttpRequest): MaybePromise<void> {
    if (request.body === undefined) {
      if (request.parsedBody && isFormType(request.mediaType))
        request.parsedBody = nest(request.parsedBody, request.limits);
      return;
    }
    if (request.parsedBody !== undefined) return;
    const { mediaType } = request;
    if (!isFormType(mediaType) && !isJsonType(mediaType)) return;
    return this.#read(request).then((parsed) => void (request.parsedBody = parsed));
  }

  async #read(request: HttpRequest): Promise<unknown> {
    const encoding = request.header('content-encoding')?.toLowerCase() ?? 'identity';
    if (encoding !== 'identity') {
      throw httpError('HTTP_BODY_UNSUPPORTED', `The content encoding "${encoding}" is not supported.`);
    }
    if (request.mediaType === MULTIPART) {
      const { parseMultipart, removeAbandonedFiles } = await import('./multipart-body.ts');
      await (this.#sweep ??= removeAbandonedFiles(this.uploadPath));
      return parseMultipart(request, this.uploadPath);
    }
    const decoder = decoderFor(/;\s*charset="?([^";\s]+)/i.exec(request.header('content-type')!)?.[1] ?? 'utf-8');
    const bytes = await request.bytes();
    if (request.mediaType !== URL_ENCODED) return parseJsonBody(bytes, decoder.encoding, request.limits);
    return parseFormBody(bytes, decoder, request.limits);
  }
}

function decoderFor(charset: string): TextDecoder {
  try {
    return new TextDecoder(charset);
  } catch (cause) {
    throw httpError('HTTP_BODY_UNSUPPORTED', `The charset "${charset}" is not supported.`, { cause });
  }
}

/** Nests a form that a host server has parsed flat, as `{ 'post[tags][]': ['a', 'b'] }`. */
function nest(form: unknown, limits: RequestLimits): unknown {
  if (typeof form !== 'object' || form === null || Array.isArray(form)) return form;
  const fields = new FieldTree(limits);
  for (const [name, value] of Object.entries(form)) {
    const isRepeated = Array.isArray(value) && name.includes('[]');
    for (const item of isRepeated ? value : [value]) fields.add(name, item);
  }
  return fields.toData();
}
