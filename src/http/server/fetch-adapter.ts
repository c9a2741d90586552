import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { hasErrorCode } from '../../base/errors/index.ts';
import type { RequestLimits } from '../bodies/limits.ts';
import { HttpRequest } from '../messages/http-request.ts';
import { HttpResponse, isStreamed } from '../messages/http-response.ts';
import { finalBodyOf } from '../messages/response-body.ts';
import { withSlashes, type MountOptions } from './node-adapter.ts';
import type { RequestProcessor } from './request-processor.ts';

export interface FetchOptions extends MountOptions {
  /** The peer's IP address, which a Fetch request does not carry. */
  readonly clientAddress?: string | undefined;
}

export function answerFetch(
  processor: RequestProcessor,
  source: Request,
  { basePath, clientAddress, limits }: FetchOptions & { readonly limits: RequestLimits },
): Promise<Response> {
  const { method, url, signal } = source;
  const request = new HttpRequest({
    method,
    uri: url,
    headers: Object.fromEntries(source.headers),
    body: source.body ?? undefined,
    basePath: withSlashes(basePath ?? '/'),
    clientAddress,
    limits,
  });
  const abort = (): void => request.abort(signal.reason);
  if (signal.aborted) abort();
  else signal.addEventListener('abort', abort, { once: true });

  return new Promise((resolve, reject) => {
    const send = async (response: HttpResponse): Promise<void> => {
      const body = finalBodyOf(response, method);
      const stream = isStreamed(body) ? Readable.from(body, { objectMode: false }) : undefined;
      try {
        // Given a string, Response would add a media type of its own.
        const content = stream ? Readable.toWeb(stream) : typeof body === 'string' ? Buffer.from(body) : body;
        resolve(new Response(content as Uint8Array, { status: response.status, headers: headerPairsOf(response) }));
      } catch (error) {
        stream?.destroy();
        return reject(error);
      }
      if (stream) await finished(stream).catch(ignoreCancellation);
    };
    void processor.process(request, { send });
  });
}

function ignoreCancellation(error: unknown): void {
  if (!hasErrorCode(error, 'ABORT_ERR', 'ERR_STREAM_PREMATURE_CLOSE')) throw error;
}

function headerPairsOf({ headers }: HttpResponse): [string, string][] {
  return Object.entries(headers).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, value]),
  );
}

/** The response of an action that returned a Fetch `Response`. */
export function fromFetchResponse(source: Response): HttpResponse {
  const response = new HttpResponse(source.body ?? undefined, { status: source.status });
  // What fetch() hands out is decoded already, so these describe a body and a connection that are gone.
  const stale =
    source.url === '' ? [] : ['content-encoding', 'content-length', 'transfer-encoding', 'connection', 'keep-alive'];
  for (const [name, value] of source.headers) if (!stale.includes(name)) response.addHeader(name, value);
  return response;
}
