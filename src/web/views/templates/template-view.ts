import { channel } from 'node:diagnostics_channel';
import type { MaybePromise } from '../../../base/async/index.ts';
import { isForbiddenKey, type Dictionary } from '../../../base/values/index.ts';
import { observed } from '../../../base/execution/index.ts';
import type { TemplateEngine } from '../../../fluid/index.ts';
import type { ActionRequest, View } from '../../mvc/index.ts';
import type { ViewHost } from '../view-context.ts';
import type { TemplateLookup } from './template-lookup.ts';
import { TemplatePaths } from './template-paths.ts';

/** What the diagnostics channel `millrace:render` gets after each template, whose layout and partials are part of it. */
export interface RenderEvent {
  /** Undefined for a template that was given as text. */
  readonly file: string | undefined;
  readonly section: string | undefined;
  /** In milliseconds. */
  readonly duration: number;
  readonly error: unknown;
}

const renders = channel('millrace:render');

/** Renders a Fluid template. Controllers get one as `this.view`; `ViewFactory` makes one for a mail or a file. */
export class TemplateView implements View {
  readonly #variables: Dictionary = {};
  #engine!: TemplateEngine;
  #host!: ViewHost;
  #templatePaths!: TemplatePaths;

  /** Apart from the constructor, so that a subclass is free to have its own. @internal */
  bind(engine: TemplateEngine, lookup: TemplateLookup, host: ViewHost, settings: unknown): this {
    this.#engine = engine;
    this.#host = host;
    this.#templatePaths = new TemplatePaths(lookup);
    this.#variables.settings ??= settings;
    return this;
  }

  get request(): ActionRequest {
    return this.#host.request;
  }

  get templatePaths(): TemplatePaths {
    return this.#templatePaths;
  }

  assign(name: string, value: unknown): this {
    if (!isForbiddenKey(name)) this.#variables[name] = value;
    return this;
  }

  assignMultiple(values: Readonly<Dictionary>): this {
    for (const name of Object.keys(values)) this.assign(name, values[name]);
    return this;
  }

  render(): MaybePromise<string> {
    return this.#render(undefined);
  }

  /** One section of the template alone, such as a mail's subject. */
  renderSection(section: string): MaybePromise<string> {
    return this.#render(section);
  }

  #render(section: string | undefined): MaybePromise<string> {
    const { lookup } = this.#templatePaths;
    const template = lookup.template();
    const render = (): MaybePromise<string> =>
      this.#engine.render(template, lookup, this.#variables, { host: this.#host, section });
    return renders.hasSubscribers ? observed(renders, { file: template.file, section }, render) : render();
  }
}
