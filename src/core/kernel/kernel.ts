import { join, resolve } from 'node:path';
import type { Class } from '../../base/values/annotations.ts';
import type { Attempt } from '../../base/errors/errors.ts';
import type { MaybePromise } from '../../base/async/maybe-promise.ts';
import type { Dictionary } from '../../base/values/plain-data.ts';
import { runShutdownSteps } from '../../base/async/shutdown-steps.ts';
import type { ViewHelperCollection } from '../../fluid/view-helper.ts';
import type { EntityDefinition, TableDefinition } from '../../data/persistence/model/entity-definition.ts';

export interface ApplicationOptions {
  /** The folder with `Configuration/` and `Packages/`. Defaults to the working directory. */
  readonly rootPath?: string;
  /** Defaults to `FLOW_CONTEXT`, else to Production when `NODE_ENV` is `production`, else to Development. */
  readonly context?: string;
  /** Defaults to `Data` in the root. */
  readonly dataPath?: string;
  /** Stands in for `process.env`. */
  readonly env?: Readonly<Dictionary<string | undefined>>;
  /** Merged over the settings from all files. */
  readonly settings?: Dictionary;
  /** Pairs of a class or object name and the instance or class that takes its place. */
  readonly objects?: readonly (readonly [Class | string, unknown])[];
}

/** Something of the framework that the application's classes can inject and its YAML can name. */
export interface FrameworkObject {
  /** The exported class, if there is one, so that `objectManager.get(TheClass)` finds it. */
  readonly type?: Class;
  /** Called once for a singleton, which is the default, and for each injection of a prototype. */
  readonly create: (kernel: Kernel) => unknown;
  readonly scope?: 'singleton' | 'prototype';
}

/** How one subsystem joins an application. */
export interface Wiring {
  /** By the name after `Millrace\`. */
  readonly objects?: Readonly<Dictionary<FrameworkObject>>;
  /** Joins the prefix `f` of the application's templates. */
  viewHelpers?(kernel: Kernel): ViewHelperCollection;
  /** The framework's own entities. */
  readonly entities?: readonly EntityDefinition[];
  /** The tables that it uses through `Database`. */
  tables?(kernel: Kernel): readonly TableDefinition[];
  /** Reads and checks what the subsystem needs. It opens no connection, so `millrace check` can stop after it. */
  prepare?(kernel: Kernel): MaybePromise<void>;
  /** Runs once every subsystem is prepared, before the first request or command. */
  start?(kernel: Kernel): MaybePromise<void>;
}

/** Holds the services of one application, so that nothing is shared between two of them in one process. */
export class Kernel {
  readonly rootPath: string;
  readonly dataPath: string;
  /** Such as `Production/Live`. */
  readonly context: string;
  readonly isProduction: boolean;
  readonly isDevelopment: boolean;
  readonly env: Readonly<Dictionary<string | undefined>>;
  readonly #services = new Map<object, unknown>();
  readonly #shutdownSteps: (() => unknown)[] = [];

  constructor(
    readonly options: ApplicationOptions,
    readonly wirings: readonly Wiring[] = [],
  ) {
    this.env = options.env ?? process.env;
    this.rootPath = resolve(options.rootPath ?? '.');
    this.dataPath = resolve(this.rootPath, options.dataPath ?? 'Data');
    this.context =
      options.context ?? (this.env.FLOW_CONTEXT || (this.env.NODE_ENV === 'production' ? 'Production' : 'Development'));
    const [rootContext] = this.context.split('/');
    this.isProduction = rootContext === 'Production';
    this.isDevelopment = rootContext === 'Development';
  }

  /** The folder for this context's caches. Whatever is in it can be made again. */
  get temporaryPath(): string {
    return join(this.dataPath, 'Temporary', this.context.replaceAll('/', '-'));
  }

  /** @internal */
  memoise<T>(create: (kernel: Kernel) => T): T {
    if (!this.#services.has(create)) this.#services.set(create, create(this));
    return this.#services.get(create) as T;
  }

  /**
   * Reads one of many things, such as a file or a route. Here a mistake in it stops the boot. The kernel of
   * `millrace check` notes the mistake and gives undefined, so that the others are still read.
   */
  readonly attempt: Attempt = (read) => read();

  onShutdown(step: () => unknown): void {
    this.#shutdownSteps.push(step);
  }

  /** Runs every shutdown step, the latest first, and then throws the first failure. */
  shutdown(): Promise<void> {
    return runShutdownSteps(this.#shutdownSteps);
  }
}

/** A service that each kernel creates on first use: `const router = service((kernel) => new Router(…))`. */
export function service<T>(create: (kernel: Kernel) => T): (kernel: Kernel) => T {
  return (kernel) => kernel.memoise(create);
}
