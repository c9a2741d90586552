import { asWarning, type MillraceError, type Problem } from '../../../base/errors/index.ts';
import type { PartClass } from '../../kernel/index.ts';
import type { FoundPart } from './find-part.ts';

/** A backend of a package, for one place in the configuration: created once, with injection, and closed once. */
export class CustomBackend<Backend extends { close?(): unknown }> {
  readonly objectName: string;
  readonly #found: FoundPart<unknown>;
  readonly #class: PartClass;
  #instance: Backend | undefined;
  #initialized: unknown;
  #isCreating = false;
  #closing: Promise<void> | undefined;

  constructor(found: FoundPart<unknown>) {
    this.objectName = found.objectName;
    this.#found = found;
    this.#class = found.partClass!;
  }

  get instance(): Backend {
    return (this.#instance ??= this.#create());
  }

  problems(): MillraceError[] {
    return this.#class.injectionProblems();
  }

  /** For methods without which it is still of some use. */
  warningsUnlessItHas(methods: readonly string[]): Problem[] {
    const lacking = methods.filter((method) => this.#class.lacks(method)).map((method) => `${method}()`);
    if (lacking.length === 0) return [];
    return [
      asWarning(this.#found.fault(`${this.objectName} lacks ${lacking.join(', ')}, so whatever needs one fails.`)),
    ];
  }

  /**
   * Creates it before the application's other objects, so that it is ready for them, closes after them, and closes
   * before its own dependencies shut down.
   */
  async start(close: () => unknown = () => this.close()): Promise<void> {
    await this.#class.startDependencies();
    this.#instance ??= this.#create();
    this.#class.onShutdown(close);
    await this.#initialized;
  }

  /** One that has nothing to wait for is left until it is used. */
  async startIfNeeded(): Promise<void> {
    if (this.#class.needsStart) await this.start();
  }

  close(): Promise<void> {
    const close = async (): Promise<void> => void (await this.#instance?.close?.());
    return (this.#closing ??= close());
  }

  #create(): Backend {
    if (this.#isCreating) {
      const hint = 'Let the dependency ask for it in a method, and not in its constructor.';
      throw this.#found.fault(`${this.objectName} is needed by one of its own dependencies.`, hint);
    }
    this.#isCreating = true;
    try {
      const { instance, initialized } = this.#class.create();
      this.#initialized = initialized;
      // `start` throws the failure, but may come to it only later.
      if (initialized instanceof Promise) initialized.catch(() => {});
      return this.#found.verify(instance);
    } finally {
      this.#isCreating = false;
    }
  }
}
