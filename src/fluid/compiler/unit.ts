import type { ParsedTemplate } from '../parser/parser.ts';
import type { Node } from '../parser/tree.ts';
import type { DeclaredArgument } from '../runtime/declared-arguments.ts';
import type { Rendering } from '../runtime/frame.ts';
import type { Body } from '../runtime/scope.ts';
import type { TemplateFile } from '../templates/template-source.ts';
import type { ViewHelperClass, ViewHelperInstance } from '../view-helper.ts';
import type { FunctionBuilder } from './function-builder.ts';
import type { Locals } from './locals.ts';

export interface CompilerHost {
  instanceOf(type: ViewHelperClass): ViewHelperInstance;
  argumentsOf(component: TemplateFile): readonly DeclaredArgument[];
  /** For what is evaluated while compiling. */
  createRendering(): Rendering;
}

/** An expression that is free of effects and keeps its value: a local or a constant. */
export interface Value {
  readonly code: string;
  /** A `dictionary` is a plain object that nothing else refers to. */
  readonly type?: 'string' | 'boolean' | 'dictionary' | undefined;
  readonly known?: { readonly value: unknown };
}

/** Where the result of a node goes: printed at the end of a local, or assigned to one. */
export type OutputTarget =
  { readonly output: string; readonly local?: never } | { readonly local: string; readonly output?: never };

/** One function that is being compiled. The parts of the compiler reach each other through it. */
export interface Unit {
  readonly builder: FunctionBuilder;
  readonly locals: Locals;
  readonly template: ParsedTemplate;
  readonly host: CompilerHost;
  known(value: unknown): Value;
  /** One node keeps its type, several are joined as text, and none give undefined. */
  value(nodes: readonly Node[]): Value;
  compile(nodes: readonly Node[], target: OutputTarget): void;
  deliver(value: Value, target: OutputTarget, escape?: boolean): void;
  /** The nodes as a function of their own, or undefined if there are none. */
  body(nodes: readonly Node[]): Body | undefined;
}
