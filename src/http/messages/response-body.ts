import { Readable } from 'node:stream';
import { isInExecution, onExecutionEnd } from '../../base/execution/index.ts';
import { isStreamed, type HttpResponse, type ResponseBody } from './http-response.ts';

/** Completes the headers that describe the body, and gives the body that is really sent. */
export function finalBodyOf(response: HttpResponse, method: string | undefined): ResponseBody {
  const { body, status, headers } = response;
  if (status === 204 || status === 205 || status === 304) {
    response.removeHeader('content-length').removeHeader('content-type');
    return discard(body);
  }
  if (body !== undefined) {
    headers['content-type'] ??= typeof body === 'string' ? 'text/html; charset=utf-8' : 'application/octet-stream';
  }
  if (typeof body === 'string' || body instanceof Uint8Array) headers['content-length'] = `${Buffer.byteLength(body)}`;
  else if (body === undefined && method !== 'HEAD') headers['content-length'] = '0';
  return method === 'HEAD' ? discard(body) : body;
}

/** Releases whatever a stream holds that nobody will read. */
export function discard(body: ResponseBody): undefined {
  if (body instanceof Readable) body.on('error', () => {}).destroy();
  else if (isStreamed(body)) void (async () => body[Symbol.asyncIterator]().return?.())().catch(() => {});
}

/** Minds a stream until it is sent: its failure must not end the process, and it is released if it never is sent. */
export function holdUntilSent(body: ResponseBody): void {
  if (body instanceof Readable) body.on('error', () => {});
  if (isStreamed(body) && isInExecution()) onExecutionEnd(() => discard(body));
}
