import type { MillraceError } from '../../base/errors/index.ts';
import type { MaybePromise } from '../../base/async/index.ts';
import type { Class } from '../../base/values/index.ts';

/** The object manager, as far as the features below it need it. */
export interface Container {
  has(subject: Class | string): boolean;
  classOf(subject: Class | string): Class | undefined;
  getAsync<T = unknown>(subject: Class<T> | string): MaybePromise<T>;
  getShared<T = unknown>(subject: Class<T> | string): T;
  readonly partClasses: PartClasses;
}

/** The classes that the configuration may name. */
export interface PartClasses {
  readonly names: readonly string[];
  nameOf(type: Class): string;
  /** Undefined for an unknown name, and an error for one that leads to no single class. It creates nothing. */
  find(objectName: string, context?: PartContext): PartClass | MillraceError | undefined;
}

/** What the constructor of a backend is told about the place that names it. */
export interface PartContext {
  /** The exported type of the value, by which a parameter asks for it. */
  readonly typeName: string;
  readonly value: object;
}

export interface PartClass {
  /** A factory's object may have none. */
  readonly type: Class | undefined;
  readonly scope: string;
  /** Whether it has dependencies or an `initializeObject`, which the boot has to get ready. */
  readonly needsStart: boolean;
  /** Whether an instance would lack this method or property, as far as its class tells. */
  lacks(member: string): boolean;
  injectionProblems(): MillraceError[];
  startDependencies(): Promise<void>;
  /** A new instance that lives as long as the application, and the end of its `initializeObject`. */
  create(): { readonly instance: object; readonly initialized: MaybePromise<unknown> };
  /** The step runs after the shutdown of the objects made later, and before that of those made so far. */
  onShutdown(step: () => unknown): void;
}
