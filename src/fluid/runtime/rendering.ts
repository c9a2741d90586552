import { didYouMean } from '../../base/errors/index.ts';
import { andThen, type MaybePromise } from '../../base/async/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import { toText } from '../../php/index.ts';
import { fluidError, withPlace } from '../errors.ts';
import type { Namespaces } from '../namespaces.ts';
import type { TemplateFile } from '../templates/template-source.ts';
import { applyDeclaredArguments } from './declared-arguments.ts';
import { Frame, type ViewState } from './frame.ts';
import { Scope, type Body } from './scope.ts';
import type { TemplateResolver } from './template-resolver.ts';
import type { Template } from './template.ts';

/** Renders a template as a page or component: in its layout, if it names one. `values` becomes its own. */
export function renderWithLayout(
  view: ViewState,
  template: Template,
  values: Dictionary,
  caller?: Scope,
): MaybePromise<string> {
  const scope = new Scope(values, undefined, new Frame(view, template, caller, false));
  const { layout } = template;
  if (!layout) return andThen(runChecked(template, scope, template.printedBody), toText);
  const output = runChecked(template, scope, () =>
    andThen(layout.name(scope), (name) => {
      let found: Template;
      try {
        found = view.rendering.resolver.require('layout', toText(name), template.namespaces);
      } catch (error) {
        throw withPlace(error, layout.place);
      }
      return runChecked(
        found,
        new Scope(values, undefined, new Frame(view, template, caller, true)),
        found.printedBody,
      );
    }),
  );
  return andThen(output, toText);
}

function runChecked({ declaredArguments }: Template, scope: Scope, body: Body): unknown {
  if (declaredArguments.length === 0) return body(scope);
  return andThen(applyDeclaredArguments(declaredArguments, scope), () => body(scope));
}

/** One `f:render` in a template. It remembers the partial that it found last. */
export class RenderSite {
  #resolver: TemplateResolver | undefined;
  #name: string | undefined;
  #partial: Template | undefined;

  constructor(private readonly namespaces: Namespaces) {}

  render(
    scope: Scope,
    name: string | undefined,
    section: string | undefined,
    values: Dictionary,
    isOptional: boolean,
  ): unknown {
    if (name === undefined) return renderOwnSection(scope, section, values, isOptional);
    const { view } = scope.frame;
    const { resolver } = view.rendering;
    const partial = resolver === this.#resolver && name === this.#name ? this.#partial : this.#find(resolver, name);
    if (partial === undefined) return isOptional ? '' : resolver.require('partial', name, this.namespaces);
    const inner = new Scope(values, undefined, new Frame(view, partial, scope, false));
    if (section !== undefined) return renderSection(inner, section, isOptional);
    // The closure in runChecked would cost an allocation for each row of a list.
    return partial.declaredArguments.length === 0 ? partial.body(inner) : runChecked(partial, inner, partial.body);
  }

  #find(resolver: TemplateResolver, name: string): Template | undefined {
    this.#partial = resolver.find('partial', name, this.namespaces);
    this.#resolver = resolver;
    this.#name = name;
    return this.#partial;
  }
}

function renderOwnSection(scope: Scope, section: string | undefined, values: Dictionary, isOptional: boolean): unknown {
  if (section === undefined) {
    if (isOptional) return '';
    throw fluidError('FLUID_MISSING_ARGUMENT', 'f:render needs the argument "partial" or "section".');
  }
  const { view, template, isLayout } = scope.frame;
  const frame = new Frame(view, template, scope, false);
  // A section that a layout renders shares the layout's variables, whatever the arguments are.
  const inner = isLayout ? new Scope(scope.values, scope.parent, frame) : new Scope(values, undefined, frame);
  return renderSection(inner, section, isOptional);
}

export function renderSection(scope: Scope, name: string, isOptional: boolean): unknown {
  const { sections, file } = scope.frame.template;
  const body = sections.get(name);
  if (body) return body(scope);
  if (isOptional) return '';
  throw fluidError('FLUID_NOT_FOUND', `There is no section "${name}" in ${file ?? 'the template'}.`, {
    hint: didYouMean(name, sections.keys()) ?? 'Add optional="true" if it may be absent.',
  });
}

export function renderComponent(
  scope: Scope,
  file: TemplateFile,
  values: Dictionary,
  bodies: ReadonlyMap<string, Body | undefined>,
): unknown {
  const { rendering } = scope.frame.view;
  return renderWithLayout({ rendering, slots: { bodies, scope } }, rendering.resolver.component(file), values, scope);
}

export function renderSlot(scope: Scope, name: string): unknown {
  const { slots } = scope.frame.view;
  const body = slots?.bodies.get(name);
  return body && andThen(body(slots!.scope), toText);
}

/** Renders Fluid code from a value, with the variables of the place where it is used. */
export function renderCode(scope: Scope, code: string, namespaces: Namespaces): unknown {
  const { view, template, isLayout } = scope.frame;
  const { body } = view.rendering.resolver.templates.fromSource(code, namespaces);
  return body(new Scope(scope.values, scope.parent, new Frame(view, template, scope, isLayout)));
}
