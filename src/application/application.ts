import type { MaybePromise } from '../base/async/index.ts';
import type { Class } from '../base/values/index.ts';
import type { ApplicationOptions, Kernel } from '../core/kernel/index.ts';
import { objectManager } from '../core/objects/index.ts';
import {
  httpServer,
  type FetchOptions,
  type ListeningAddress,
  type ListenOptions,
  type MountOptions,
  type NodeHandler,
} from '../http/index.ts';
import { bootKernel } from './boot.ts';
import { runUnitOfWork } from './run-execution.ts';

/** A booted application, for programs that serve it or use its objects themselves. */
export class Application {
  /** @internal */
  readonly kernel: Kernel;

  static async boot(options: ApplicationOptions = {}): Promise<Application> {
    return new Application(await bootKernel(options));
  }

  protected constructor(kernel: object) {
    this.kernel = kernel as Kernel;
  }

  /** Such as `Production/Live`. */
  get context(): string {
    return this.kernel.context;
  }

  get rootPath(): string {
    return this.kernel.rootPath;
  }

  /** The object of a class or object name, with its dependencies. */
  get<T = unknown>(subject: Class<T> | string): T {
    return objectManager(this.kernel).get(subject);
  }

  /** Runs work as a command does: in a scope of its own, whose changes are written unless it throws. */
  run<T>(work: () => MaybePromise<T>): Promise<T> {
    return runUnitOfWork(this.kernel, work);
  }

  listen(options?: ListenOptions): Promise<ListeningAddress> {
    return httpServer(this.kernel).listen(options);
  }

  /** A request handler for `node:http`, Connect, Express or Fastify. */
  createHandler(options: MountOptions = {}): NodeHandler {
    return httpServer(this.kernel).createHandler(options);
  }

  /** Answers a request without a port. It is bound, so it can be handed on. */
  readonly fetch = (request: Request, options?: FetchOptions): Promise<Response> =>
    httpServer(this.kernel).fetch(request, options);

  /** Lets the requests in flight finish, closes every connection, and undoes what the boot did to the classes. */
  shutdown(): Promise<void> {
    return this.kernel.shutdown();
  }
}
