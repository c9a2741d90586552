import { didYouMean } from '../../base/errors/index.ts';
import { BoundedMap } from '../../base/values/index.ts';
import type { TemplateCache } from '../compiler/template-cache.ts';
import { fluidError } from '../errors.ts';
import type { Namespaces } from '../namespaces.ts';
import type { IncludeKind, TemplateFile, TemplateSource } from '../templates/template-source.ts';
import type { Template } from './template.ts';

const MAX_NAMES = 2000;

/** Finds each template of a source once. An engine that reloads makes a new resolver for each render. */
export class TemplateResolver {
  readonly #named = new BoundedMap<string, Template | undefined>(MAX_NAMES);
  readonly #files = new BoundedMap<string, Template>(MAX_NAMES);

  constructor(
    readonly templates: TemplateCache,
    private readonly source: TemplateSource,
  ) {}

  find(kind: IncludeKind, name: string, namespaces: Namespaces): Template | undefined {
    const key = `${kind}${namespaces.key}\n${name}`;
    let template = this.#named.get(key);
    if (template === undefined && !this.#named.has(key)) {
      const file = name === '' ? undefined : this.source[kind](name);
      this.#named.set(key, (template = file && this.templates.fromFile(file, namespaces)));
    }
    return template;
  }

  require(kind: IncludeKind, name: string, namespaces: Namespaces): Template {
    const template = this.find(kind, name, namespaces);
    if (template) return template;
    throw notFound(kind, name, this.source.explainMissing?.(kind, name));
  }

  component(file: TemplateFile): Template {
    let template = this.#files.get(file.id);
    if (template === undefined) this.#files.set(file.id, (template = this.templates.fromFile(file)));
    return template;
  }
}

export function notFound(
  kind: string,
  name: string,
  { tried = [], names = [] }: { tried?: readonly string[]; names?: Iterable<string> } = {},
): Error {
  const hints = [didYouMean(name, names), tried.length > 0 && `Tried ${tried.join(', ')}.`];
  return fluidError('FLUID_NOT_FOUND', `There is no ${kind} "${name}".`, {
    hint: hints.filter(Boolean).join(' ') || undefined,
  });
}
