import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { Server as NetServer, type AddressInfo } from 'node:net';
import { hasErrorCode, messageOf } from '../common/errors.ts';
import { httpError } from './errors.ts';
import { answerFetch, type FetchOptions } from './fetch-adapter.ts';
import type { RequestLimits } from './limits.ts';
import { createNodeHandler, type MountOptions, type NodeHandler } from './node-adapter.ts';
import type { RequestProcessor } from './request-processor.ts';

export interface ListenOptions {
  /** Defaults to 127.0.0.1. */
  readonly host?: string | undefined;
  /** Defaults to 8081. With 0 the system picks a free one. */
  readonly port?: number | undefined;
}

export interface ListeningAddress {
  readonly host: string;
  readonly port: number;
  /** Such as `http://127.0.0.1:8081/`. */
  readonly url: string;
}

/** Times are in milliseconds. */
export interface ServerOptions {
  readonly limits: RequestLimits;
  readonly timeout: number;
  readonly headersTimeout: number;
  readonly requestTimeout: number;
  readonly keepAliveTimeout: number;
  readonly shutdownTimeout: number;
  readonly report: (error: unknown) => void;
}

/** A request may be on its way over a connection that looks idle. It gets this long to arrive. */
const IDLE_GRACE_MILLISECONDS = 100;

/** The three ways into an application: its own server, a handler for another server, and `fetch`. */
export class HttpServer {
  readonly handler: NodeHandler;
  readonly #servers = new Set<Server>();
  #closing: Promise<unknown> | undefined;

  constructor(
    private readonly processor: RequestProcessor,
    private readonly options: ServerOptions,
  ) {
    this.handler = this.createHandler({});
  }

  get isClosing(): boolean {
    return this.#closing !== undefined;
  }

  createHandler({ basePath }: MountOptions): NodeHandler {
    return createNodeHandler(this.processor, { ...this.options, basePath, isClosing: () => this.isClosing });
  }

  fetch(request: Request, options?: FetchOptions): Promise<Response> {
    return answerFetch(this.processor, request, { ...options, limits: this.options.limits });
  }

  async listen({ host = '127.0.0.1', port = 8081 }: ListenOptions = {}): Promise<ListeningAddress> {
    const { requestTimeout, keepAliveTimeout, report } = this.options;
    const headersTimeout = Math.min(this.options.headersTimeout, requestTimeout || Infinity);
    const connectionsCheckingInterval = Math.ceil(Math.min(headersTimeout || Infinity, 10_000) / 2);
    const timeouts = { headersTimeout, requestTimeout, keepAliveTimeout, connectionsCheckingInterval };
    const server = createServer(timeouts, this.handler);
    try {
      await once(server.listen({ host, port, backlog: 4096 }), 'listening');
    } catch (cause) {
      const hint = hasErrorCode(cause, 'EADDRINUSE') ? 'Stop the program that has the port, or choose another.' : '';
      const reason = `The server cannot listen on ${host}:${port}: ${messageOf(cause)}`;
      throw httpError('HTTP_LISTEN_FAILED', reason, { cause, hint: hint || undefined });
    }
    this.#servers.add(server.on('error', report));
    const bound = (server.address() as AddressInfo).port;
    return { host, port: bound, url: `http://${host.includes(':') ? `[${host}]` : host}:${bound}/` };
  }

  /** Takes no more connections, lets the requests in flight finish, and cuts off what is left after the timeout. */
  async close(): Promise<void> {
    this.#closing ??= Promise.all([...this.#servers].map((server) => drain(server, this.options.shutdownTimeout)));
    this.#servers.clear();
    await this.#closing;
    this.#closing = undefined;
  }
}

async function drain(server: Server, timeout: number): Promise<void> {
  const sweeper = setInterval(() => server.closeIdleConnections(), IDLE_GRACE_MILLISECONDS);
  const deadline = setTimeout(() => server.closeAllConnections(), timeout);
  // The close() of node:http would drop idle connections at once; that of node:net only stops listening.
  await new Promise((resolve) => NetServer.prototype.close.call(server, resolve));
  clearInterval(sweeper);
  clearTimeout(deadline);
  server.close();
}
