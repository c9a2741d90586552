import { commonError } from '../errors/index.ts';

// Node.js 20 has no Symbol.metadata, and without it tsc's decorators get no metadata object.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

// oxlint-disable-next-line typescript/no-explicit-any -- constructors of every signature must fit
export type Class<T = object> = abstract new (...parameters: any[]) => T;

/** One use of a decorator. */
export interface Annotation<Options = unknown> {
  /** The decorator's name, such as `validate`. */
  readonly name: string;
  readonly target: DecoratorContext['kind'];
  /** The field or method. A class annotation has none. */
  readonly member: string | undefined;
  readonly isPrivate: boolean;
  readonly options: Options;
}

const annotationsByMetadata = new WeakMap<object, Annotation[]>();

/** Records a decorator's use. Decorators only record; the subsystem that reads the record acts at boot. */
export function annotate(context: DecoratorContext, name: string, options: unknown = {}): void {
  if (typeof context !== 'object') {
    throw commonError('DECORATORS_LEGACY', `@${name}() was compiled as an experimental decorator.`, {
      hint: 'Remove "experimentalDecorators" from tsconfig.json. Millrace uses standard decorators.',
    });
  }
  const metadata = context.metadata!;
  const annotations = annotationsByMetadata.get(metadata) ?? [];
  annotationsByMetadata.set(metadata, annotations);
  const member = context.kind === 'class' ? undefined : String(context.name);
  const annotation = {
    name,
    target: context.kind,
    member,
    isPrivate: 'private' in context && context.private,
    options,
  };
  // Stacked decorators run from the last to the first; keep them as written.
  const stacked = annotations.findIndex((other) => other.member === member);
  annotations.splice(stacked < 0 ? annotations.length : stacked, 0, annotation);
}

/** The annotations written in this very class, all of them or those of one decorator. */
export function ownAnnotationsOf<Options = unknown>(type: Class, name?: string): Annotation<Options>[] {
  const metadata = Object.hasOwn(type, Symbol.metadata) ? type[Symbol.metadata] : null;
  const annotations = ((metadata && annotationsByMetadata.get(metadata)) ?? []) as Annotation<Options>[];
  return annotations.filter((annotation) => name === undefined || annotation.name === name);
}

/** The annotations of a class and its ancestors, the oldest ancestor's first. */
export function annotationsOf<Options = unknown>(type: Class, name?: string): Annotation<Options>[] {
  return lineageOf(type).flatMap((ancestor) => ownAnnotationsOf<Options>(ancestor, name));
}

/** A class and its ancestors, the oldest first. */
export function lineageOf(type: Class): Class[] {
  const parent = Object.getPrototypeOf(type) as Class;
  return parent === Function.prototype ? [type] : [...lineageOf(parent), type];
}
