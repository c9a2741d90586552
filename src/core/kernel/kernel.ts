import { join, resolve } from 'node:path';
import { MillraceError, type Attempt, type Problem } from '../../base/errors/index.ts';
import { runShutdownSteps, type MaybePromise } from '../../base/async/index.ts';
import type { Class, Dictionary } from '../../base/values/index.ts';
import type { Container } from './container.ts';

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

/** What a higher module can hand to a lower one. A feature adds the keys that it reads, in its own `module.ts`. */
export interface Contributions {
  container: Container;
  /** Gets the backends that packages have added ready, before any other object of the application. */
  backendStarter: () => Promise<void>;
  /** Takes the problems that don't stop the boot. */
  problemLogger: (problem: Problem) => void;
}

export type Contributors = { readonly [Key in keyof Contributions]?: (kernel: Kernel) => Contributions[Key] };

/** How one feature joins an application. It only names things: the behaviour lies in the files beside it. */
export interface Module extends Contributors {
  readonly name: string;
  /** The modules whose services it uses. They are prepared and started before it. */
  readonly needs: readonly string[];
  /** By the name after `Millrace\`. */
  readonly objects?: Readonly<Dictionary<FrameworkObject>>;
  /** By the name after `Millrace\`. The setting `Neos.Flow.http.middlewares` gives each its place. */
  readonly middleware?: Readonly<Dictionary<(kernel: Kernel) => object>>;
  /** Reads what the feature needs. It opens no connection, so `millrace check` can stop after it. */
  prepare?(kernel: Kernel): MaybePromise<void>;
  /** Every mistake that the feature finds, once all modules are prepared. It opens no connection either. */
  problems?(kernel: Kernel): MaybePromise<readonly Problem[]>;
  /** The mistakes in files that are read only when needed. None is fatal, so Production's boot doesn't ask. */
  fileProblems?(kernel: Kernel): MaybePromise<readonly Problem[]>;
  /** Runs if no module has a fatal problem, before the first request or command. */
  start?(kernel: Kernel): MaybePromise<void>;
  /** The mistake behind an error of the boot that does not explain itself. */
  diagnose?(kernel: Kernel, error: unknown): MillraceError | undefined;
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
    readonly modules: readonly Module[] = [],
  ) {
    assertOrder(modules);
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

  /** What the modules contribute under one key, in their order. */
  contributions<Key extends keyof Contributions>(key: Key): Contributions[Key][] {
    return this.modules.flatMap((module: Contributors) => {
      const contribute = module[key];
      return contribute ? [contribute(this)] : [];
    });
  }

  /** For a key that exactly one module answers. */
  contribution<Key extends keyof Contributions>(key: Key): Contributions[Key] {
    const [only, ...others] = this.contributions(key);
    if (only === undefined || others.length > 0) throw new Error(`Exactly one module must contribute "${key}".`);
    return only;
  }

  memoise<T>(create: (kernel: Kernel) => T): T {
    if (!this.#services.has(create)) this.#services.set(create, create(this));
    return this.#services.get(create) as T;
  }

  /**
   * Reads one of many things, such as a file or a route. Here a mistake in it stops the boot. A
   * `CheckingKernel` notes the mistake and gives undefined, so that the others are still read.
   */
  readonly attempt: Attempt = (read) => read();

  /** Stops the boot with a mistake, unless this kernel reads on past them. */
  refuse(problem: Problem): void {
    this.attempt(() => {
      throw problem;
    });
  }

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

function assertOrder(modules: readonly Module[]): void {
  const earlier = new Set<string>();
  for (const { name, needs } of modules) {
    const lacking = needs.find((needed) => !earlier.has(needed));
    if (lacking) throw new Error(`The module "${name}" needs "${lacking}", which is not listed before it.`);
    earlier.add(name);
  }
}
