import { andThen, type MaybePromise } from '../base/async/index.ts';
import type { Dictionary } from '../base/values/index.ts';
import { toText } from '../php/index.ts';
import { TemplateCache, type Inspection } from './compiler/template-cache.ts';
import { describe, type Descriptor, type Implementation } from './descriptor.ts';
import { Namespaces, type NamespaceCollection } from './namespaces.ts';
import type { ParsedTemplate } from './parser/parser.ts';
import { Frame, Rendering } from './runtime/frame.ts';
import { renderSection, renderWithLayout } from './runtime/rendering.ts';
import { Scope } from './runtime/scope.ts';
import { TemplateResolver } from './runtime/template-resolver.ts';
import type { Template } from './runtime/template.ts';
import type { TemplateFile, TemplateSource } from './templates/template-source.ts';
import type { ViewHelperClass, ViewHelperInstance } from './view-helper.ts';
import { builtInViewHelpers } from './view-helpers/built-in.ts';

const FLUID_NAMESPACE = 'TYPO3Fluid\\Fluid\\ViewHelpers';

export interface TemplateEngineOptions {
  /** The prefixes that every template has. Later collections win, and `f` starts with the built-in ViewHelpers. */
  readonly namespaces?: Readonly<Dictionary<readonly NamespaceCollection[]>>;
  /** What a name such as `Acme\Blog\ViewHelpers` stands for. Give the same object each time. */
  resolveNamespace?(name: string): NamespaceCollection | readonly NamespaceCollection[] | undefined;
  /** The name that an `xmlns` URI stands for, other than those under `http://typo3.org/ns/`. */
  resolveXmlNamespace?(uri: string): string | undefined;
  /** Called once for each class, when a template first renders it. */
  createViewHelper?(type: ViewHelperClass): ViewHelperInstance;
  /** The value of `f:constant` for a name such as `Acme\Blog\State::Draft`. */
  resolveConstant?(name: string): unknown;
  /** Whether each render reads its templates again, to compile those that have changed. */
  readonly reload?: boolean;
}

export interface RenderOptions {
  /** Reaches ViewHelpers as `context.host`. */
  readonly host?: unknown;
  /** Renders only this section of the template. */
  readonly section?: string | undefined;
}

/** Compiles and renders templates that its caller finds. */
export class TemplateEngine {
  readonly #templates: TemplateCache;
  readonly #resolvers = new WeakMap<TemplateSource, TemplateResolver>();
  readonly #reload: boolean;

  constructor(options: TemplateEngineOptions = {}) {
    const builtIn = builtInViewHelpers(options.resolveConstant);
    const prefixes = { ...options.namespaces, f: [builtIn, ...(options.namespaces?.f ?? [])] };
    const host = {
      collectionsOf: (name: string) =>
        [name === FLUID_NAMESPACE ? builtIn : (options.resolveNamespace?.(name) ?? [])].flat(),
      nameOfUri: (uri: string) => options.resolveXmlNamespace?.(uri),
      describe: once<Implementation, Descriptor>(describe),
    };
    const create = once(options.createViewHelper ?? ((type: ViewHelperClass) => new type()));
    this.#reload = options.reload ?? false;
    this.#templates = new TemplateCache({
      namespaces: Namespaces.of(host, Object.entries(prefixes)),
      instanceOf: create,
      reload: this.#reload,
    });
  }

  /** The result is a promise only if the template had to wait. */
  render(
    file: TemplateFile,
    source: TemplateSource,
    variables: object = {},
    options?: RenderOptions,
  ): MaybePromise<string> {
    return this.#render(this.#templates.fromFile(file), source, variables, options);
  }

  renderString(
    text: string,
    source: TemplateSource,
    variables: object = {},
    options?: RenderOptions,
  ): MaybePromise<string> {
    return this.#render(this.#templates.fromSource(text), source, variables, options);
  }

  /**
   * Parses and compiles a template without rendering or caching it, and creates no ViewHelper.
   * @param caller The template that renders this one, whose namespaces it inherits.
   */
  inspect(file: TemplateFile, caller?: ParsedTemplate): Inspection {
    return this.#templates.inspect(file, caller?.namespaces);
  }

  #render(
    template: Template,
    source: TemplateSource,
    variables: object,
    options?: RenderOptions,
  ): MaybePromise<string> {
    const view = { rendering: new Rendering(this.#resolverFor(source), options?.host) };
    const values = { ...variables };
    if (options?.section === undefined) return renderWithLayout(view, template, values);
    const scope = new Scope(values, undefined, new Frame(view, template, undefined, false));
    return andThen(renderSection(scope, options.section, false), toText);
  }

  #resolverFor(source: TemplateSource): TemplateResolver {
    let resolver = this.#resolvers.get(source);
    if (resolver === undefined) {
      resolver = new TemplateResolver(this.#templates, source);
      if (!this.#reload) this.#resolvers.set(source, resolver);
    }
    return resolver;
  }
}

function once<Key extends object, Value>(create: (key: Key) => Value): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key) => {
    if (!values.has(key)) values.set(key, create(key));
    return values.get(key)!;
  };
}
