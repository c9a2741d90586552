import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { TLSSocket } from 'node:tls';
import { hasErrorCode } from '../../base/errors/index.ts';
import type { MaybePromise } from '../../base/async/index.ts';
import type { RequestLimits } from '../bodies/limits.ts';
import { HttpRequest, type HttpRequestOptions } from '../messages/http-request.ts';
import { isStreamed, type HttpResponse } from '../messages/http-response.ts';
import { discard, finalBodyOf } from '../messages/response-body.ts';
import type { RequestProcessor, Responder } from './request-processor.ts';

/** Serves `node:http`, Connect and Express. With `next`, a request that no route matches goes on to the host. */
export type NodeHandler = (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;

export interface MountOptions {
  /** The path under which the host passes requests on, such as `/blog`. Express and Connect tell it themselves. */
  readonly basePath?: string | undefined;
}

export interface NodeAdapterOptions extends MountOptions {
  readonly limits: RequestLimits;
  /** How many milliseconds a client may leave a response unread, 0 for no limit. */
  readonly timeout: number;
  readonly isClosing: () => boolean;
}

/** What Express and Connect add to a request. */
interface HostedMessage extends IncomingMessage {
  readonly originalUrl?: string;
  readonly body?: unknown;
}

/** A client that is still sending gets this long to read its refusal before the connection closes. */
const LINGER_MILLISECONDS = 2000;
const NOT_ASCII = /[\x80-\xff]/;

export function createNodeHandler(processor: RequestProcessor, options: NodeAdapterOptions): NodeHandler {
  const basePath = options.basePath === undefined ? undefined : withSlashes(options.basePath);
  return (incoming, outgoing, next) => {
    const request = new HttpRequest(describe(incoming, basePath, options.limits));
    const processing = processor.process(request, new NodeResponder(incoming, outgoing, options, next));
    if (processing) outgoing.once('close', () => outgoing.writableFinished || request.abort(undefined));
  };
}

export function withSlashes(path: string): string {
  return `/${path}/`.replace(/\/+/g, '/');
}

function describe(incoming: HostedMessage, basePath: string | undefined, limits: RequestLimits): HttpRequestOptions {
  const { headers, socket, originalUrl, url = '/' } = incoming;
  const hasBody = headers['transfer-encoding'] !== undefined || (headers['content-length'] ?? '0') !== '0';
  const hostBody = hasBody && incoming.readableEnded ? incoming.body : undefined;
  const isRaw = typeof hostBody === 'string' || hostBody instanceof Uint8Array;
  return {
    method: incoming.method,
    uri: originalUrl ?? url,
    headers,
    scheme: (socket as TLSSocket).encrypted ? 'https' : 'http',
    basePath: basePath ?? (originalUrl === undefined ? '/' : mountPathOf(originalUrl, url)),
    clientAddress: socket.remoteAddress,
    body: isRaw ? hostBody : hasBody && !incoming.readableEnded ? chunksOf(incoming) : undefined,
    parsedBody: isRaw ? undefined : hostBody,
    limits,
  };
}

/** The part of the path that the host has cut off. */
function mountPathOf(originalUrl: string, url: string): string {
  const [whole, rest] = [originalUrl.split('?', 1)[0]!, url.split('?', 1)[0]!];
  if (!whole.startsWith('/')) return '/';
  if (rest === '/') return withSlashes(whole);
  return whole.endsWith(rest) ? withSlashes(whole.slice(0, -rest.length)) : '/';
}

/** Leaving the default iterator early would destroy the socket, and with it the chance to say why. */
function chunksOf(incoming: IncomingMessage): AsyncIterable<Uint8Array> {
  return { [Symbol.asyncIterator]: () => incoming.iterator({ destroyOnReturn: false }) };
}

/**
 * Node.js sends headers in Latin-1, but in UTF-8 if they leave together with a text. It also garbles a
 * `Content-Disposition` that follows `Content-Length`.
 */
function writeHead(outgoing: ServerResponse, status: number, headers: HttpResponse['headers']): void {
  if (isAscii(headers)) return void outgoing.writeHead(status, headers);
  const { 'content-length': length, ...others } = headers;
  outgoing.writeHead(status, length === undefined ? others : { ...others, 'content-length': length });
  outgoing.write(Buffer.alloc(0));
}

function isAscii(headers: HttpResponse['headers']): boolean {
  for (const name in headers) if (NOT_ASCII.test(String(headers[name]))) return false;
  return true;
}

class NodeResponder implements Responder {
  constructor(
    private readonly incoming: IncomingMessage,
    private readonly outgoing: ServerResponse,
    private readonly options: NodeAdapterOptions,
    readonly fallBack: (() => void) | undefined,
  ) {}

  send(response: HttpResponse): MaybePromise<void> {
    const { incoming, outgoing } = this;
    if (outgoing.destroyed || outgoing.headersSent) return discard(response.body);
    const body = finalBodyOf(response, incoming.method);
    const { status, headers } = response;
    const isCutShort = !incoming.complete && (incoming.readableDidRead || status === 408 || status === 413);
    if (isCutShort || this.options.isClosing()) headers.connection = 'close';
    // Cookies that the host server has set are kept beside ours.
    const hostCookies = headers['set-cookie'] && (outgoing.getHeader('set-cookie') as string | string[] | undefined);
    if (hostCookies) headers['set-cookie'] = [hostCookies, headers['set-cookie']!].flat();
    try {
      writeHead(outgoing, status, headers);
    } catch (error) {
      discard(body);
      outgoing.destroy();
      throw error;
    }
    if (isStreamed(body)) return this.#stream(body);
    if (isCutShort) return this.#linger(body);
    outgoing.end(body);
    if (body !== undefined && body.length > outgoing.writableHighWaterMark) this.#dropWhenUnread();
  }

  async #stream(body: AsyncIterable<string | Uint8Array>): Promise<void> {
    const { outgoing } = this;
    // The first chunk may be long in coming, as that of server-sent events is.
    outgoing.flushHeaders();
    this.#dropWhenUnread();
    // A generator that waits for ever cannot be interrupted, so the connection's end must be enough to finish.
    const closed = new Promise<void>((resolve) => outgoing.once('close', () => setImmediate(resolve)));
    try {
      await Promise.race([pipeline(body, outgoing), closed]);
    } catch (error) {
      if (!hasErrorCode(error, 'ERR_STREAM_PREMATURE_CLOSE', 'ECONNRESET', 'EPIPE')) throw error;
    }
  }

  /** A stream that merely has nothing to say, such as one of server-sent events, stays open. */
  #dropWhenUnread(): void {
    const { outgoing } = this;
    if (this.options.timeout === 0) return;
    outgoing.setTimeout(this.options.timeout, () => outgoing.writableLength > 0 && outgoing.destroy());
  }

  /** Closing a socket with unread data resets it, and the client may then lose the response. */
  #linger(body: string | Uint8Array | undefined): void {
    const { incoming, outgoing } = this;
    const end = (): void => {
      clearTimeout(timer);
      outgoing.end(() => incoming.destroy());
    };
    const timer = setTimeout(end, LINGER_MILLISECONDS);
    outgoing.write(body ?? '');
    incoming.once('end', end).socket.once('close', () => clearTimeout(timer));
    incoming.removeAllListeners('readable').resume();
  }
}
