import { fluidError } from '../errors.ts';
import type { Drained } from '../values/property.ts';
import type { Body, Scope } from './scope.ts';
import type { TemplateLookup } from './template-resolution.ts';
import type { Template } from './template.ts';

/** How deep partials, sections and components may render each other. */
export const MAX_DEPTH = 500;

/** What lasts for one render. */
export class Rendering {
  #store: Map<unknown, unknown> | undefined;
  #drained: Drained | undefined;

  constructor(
    readonly lookup: TemplateLookup,
    readonly host: unknown,
  ) {}

  get store(): Map<unknown, unknown> {
    return (this.#store ??= new Map());
  }

  get drained(): Drained {
    return (this.#drained ??= new WeakMap());
  }
}

/** The page, or one use of a component. Its partials and sections share it. */
export interface View {
  readonly rendering: Rendering;
  /** The content that a component was given, and the scope that it is rendered in. */
  readonly slots?: { readonly bodies: ReadonlyMap<string, Body | undefined>; readonly scope: Scope };
  /** The position of `f:cycle` for each variable name. */
  cycles?: Map<string, number>;
}

/** One rendering of a template, layout, partial or section. */
export class Frame {
  declare readonly view: View;
  /** Whose sections `f:render` finds. For a layout that is the template that asked for it. */
  declare readonly template: Template;
  declare readonly caller: Scope | undefined;
  declare readonly isLayout: boolean;
  declare readonly depth: number;

  constructor(view: View, template: Template, caller: Scope | undefined, isLayout: boolean) {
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
