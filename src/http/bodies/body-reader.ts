import { MillraceError } from '../../base/errors/index.ts';
import { httpError } from '../errors.ts';
import { currentRequestExecution } from '../server/request-execution.ts';
import { limitHint, type RequestLimits } from './limits.ts';

interface BodySource {
  readonly body: string | Uint8Array | AsyncIterable<Uint8Array> | undefined;
  readonly limits: RequestLimits;
  header(name: string): string | undefined;
}

export async function readBody(request: BodySource): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of limitedChunks(request, request.limits.bodySize, 'bodySize')) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** The chunks of a body. `Content-Length` can only get it refused sooner: what counts is the bytes read. */
export async function* limitedChunks(
  request: BodySource,
  maximum: number,
  limit: keyof RequestLimits,
): AsyncGenerator<Uint8Array> {
  if (Number(request.header('content-length')) > maximum) throw tooLarge('The body', maximum, limit);
  const { body = '' } = request;
  let size = 0;
  const execution = currentRequestExecution();
  if (execution) execution.isReceiving = true;
  try {
    for await (const chunk of typeof body === 'string' || body instanceof Uint8Array ? [Buffer.from(body)] : body) {
      if ((size += chunk.length) > maximum) throw tooLarge('The body', maximum, limit);
      if (execution?.hasTimedOut) throw bodyStalled();
      execution?.deadline?.refresh();
      yield chunk;
    }
  } catch (cause) {
    if (cause instanceof MillraceError) throw cause;
    throw httpError('HTTP_BODY_INCOMPLETE', 'The body ended before it was complete.', { cause });
  } finally {
    if (execution) execution.isReceiving = false;
  }
}

export function bodyStalled(): MillraceError {
  return httpError('HTTP_BODY_STALLED', 'The rest of the body did not arrive in time.');
}

export function tooLarge(what: string, maximum: number, limit: keyof RequestLimits): MillraceError {
  return httpError('HTTP_BODY_TOO_LARGE', `${what} is larger than ${maximum} bytes.`, { hint: limitHint(limit) });
}
