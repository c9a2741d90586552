import { createServer, type Server } from 'node:http';
import type { Socket } from 'node:net';
import type { RequestLimits } from '../bodies/limits.ts';
import { drain } from './draining.ts';
import { answerFetch, type FetchOptions } from './fetch-adapter.ts';
import { listenOn, type ListeningAddress, type ListenOptions } from './listening.ts';
import { createNodeHandler, type MountOptions, type NodeHandler } from './node-adapter.ts';
import type { RequestProcessor } from './request-processor.ts';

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

/** The three ways into an application: its own server, a handler for another server, and `fetch`. */
export class HttpServer {
  readonly handler: NodeHandler;
  /** Each server with its open connections. */
  readonly #servers = new Map<Server, Set<Socket>>();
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

  async listen(options?: ListenOptions): Promise<ListeningAddress> {
    const server = this.#createServer();
    const address = await listenOn(server, options);
    this.#manage(server);
    return address;
  }

  /** Gives a function that serves a connection which another process has accepted, for one request. */
  createAcceptor(): (socket: Socket) => void {
    const server = this.#createServer();
    this.#manage(server);
    // The next request goes through that process again, which may by then have chosen another server.
    server.maxRequestsPerSocket = 1;
    // This starts the watch over slow and idle connections.
    server.emit('listening');
    return (socket) => server.emit('connection', socket);
  }

  /** Takes no more connections, lets the requests in flight finish, and cuts off what is left after the timeout. */
  async close(): Promise<void> {
    const { shutdownTimeout } = this.options;
    this.#closing ??= Promise.all(
      [...this.#servers].map(([server, sockets]) => drain(server, sockets, shutdownTimeout)),
    );
    this.#servers.clear();
    await this.#closing;
    this.#closing = undefined;
  }

  #createServer(): Server {
    const { requestTimeout, keepAliveTimeout } = this.options;
    const headersTimeout = Math.min(this.options.headersTimeout, requestTimeout || Infinity);
    const connectionsCheckingInterval = Math.ceil(Math.min(headersTimeout || Infinity, 10_000) / 2);
    return createServer(
      { headersTimeout, requestTimeout, keepAliveTimeout, connectionsCheckingInterval },
      this.handler,
    );
  }

  #manage(server: Server): void {
    const sockets = new Set<Socket>();
    server.on('error', this.options.report);
    server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
    this.#servers.set(server, sockets);
  }
}
