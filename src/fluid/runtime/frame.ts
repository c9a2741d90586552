import { fluidError } from '../errors.ts';
import type { IterableCache } from '../values/paths.ts';
import type { Body, Scope } from './scope.ts';
import type { TemplateResolver } from './template-resolver.ts';
import type { Template } from './template.ts';

/** How deep partials, sections and components may render each other. */
export const MAX_DEPTH = 500;

/** What lasts for one render. */
export class Rendering {
  #store: Map<unknown, unknown> | undefined;
  #iterables: IterableCache | undefined;

  constructor(
    readonly resolver: TemplateResolver,
    readonly host: unknown,
  ) {}

  get store(): Map<unknown, unknown> {
    return (this.#store ??= new Map());
  }

  get iterables(): IterableCache {
    return (this.#iterables ??= new WeakMap());
  }
}

/** The page, or one use of a component. Its partials and sections share it. */
export interface ViewState {
  readonly rendering: Rendering;
  /** The content that a component was given, and the scope that it is rendered in. */
  readonly slots?: { readonly bodies: ReadonlyMap<string, Body | undefined>; readonly scope: Scope };
  /** The position of `f:cycle` for each variable name. */
  cycles?: Map<string, number>;
}

/** One rendering of a template, layout, partial or section. */
export class Frame {
  declare readonly view: ViewState;
  /** Whose sections `f:render` finds. For a layout that is the template that asked for it. */
  declare readonly template: Template;
  declare readonly caller: Scope | undefined;
  declare readonly isLayout: boolean;
  declare readonly depth: number;

  constructor(view: ViewState, template: Template, caller: Scope | undefined, isLayout: boolean) {
    this.view = view;
    this.template = template;
    this.caller = caller;
    this.isLayout = isLayout;
    this.depth = caller === undefined ? 0 : caller.frame.depth + 1;
    if (this.depth > MAX_DEPTH) throw tooDeep();
  }
}

function tooDeep(): Error {
  return fluidError('FLUID_LIMIT', `Partials, sections and components render each other more than ${MAX_DEPTH} deep.`, {
    hint: 'A recursion needs a condition that ends it.',
  });
}
