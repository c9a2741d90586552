import type { MaybePromise } from '../base/async/index.ts';
import type { Class } from '../base/values/index.ts';
import { Kernel, runPhase, type ApplicationOptions, type Module } from '../core/kernel/index.ts';
import { objectManager } from '../core/objects/index.ts';
import {
  httpServer,
  type FetchOptions,
  type ListeningAddress,
  type ListenOptions,
  type MountOptions,
  type NodeHandler,
} from '../http/index.ts';
import { applicationModule } from './module.ts';
import { featureModules } from './modules.ts';
import { runUnitOfWork } from './services.ts';

const applications = new WeakMap<Kernel, Application>();

/** A booted application, for programs that serve it or use its objects themselves. It can be injected. */
export class Application {
  /** @internal */
  readonly kernel: Kernel;
  #stopping: Promise<void> | undefined;

  static async boot(options: ApplicationOptions = {}): Promise<Application> {
    return new Application(new Kernel(options, modules)).bootKernel();
  }

  /** @internal The command line boots a kernel without one. */
  static of(kernel: Kernel): Application {
    return applications.get(kernel) ?? new Application(kernel);
  }

  protected constructor(kernel: object) {
    this.kernel = kernel as Kernel;
    if (!applications.has(this.kernel)) applications.set(this.kernel, this);
  }

  /** @internal The object comes first, so that what starts with the application can have it injected. */
  protected async bootKernel(): Promise<this> {
    await runPhase(this.kernel, 'prepare');
    await runPhase(this.kernel, 'start');
    return this;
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

  /**
   * Runs work as a command does: with a unit of work of its own, whose changes are written unless it throws.
   * It takes nothing over from a request that calls it, so there is no account and no privilege applies.
   *
   * @example
   * setInterval(() => application.run(() => carts.removeAbandoned()).catch(report), 60_000);
   */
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

  /** Lets the requests and runs in flight finish, closes every connection, and undoes what the boot did to the classes. */
  shutdown(): Promise<void> {
    // A second call must not close the database while the first is waiting.
    return (this.#stopping ??= this.kernel.shutdown().finally(() => (this.#stopping = undefined)));
  }
}

/** All modules, in the order in which they are prepared and then started. */
export const modules: readonly Module[] = [
  ...featureModules,
  applicationModule({ type: Application as unknown as Class, create: Application.of }),
];
