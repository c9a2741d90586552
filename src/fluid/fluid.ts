import { BoundedMap, type Dictionary } from '../base/values/index.ts';
import { TemplateEngine, type RenderOptions } from './engine.ts';
import type { NamespaceCollection } from './namespaces.ts';
import { notFound } from './runtime/template-resolver.ts';
import { diskStorage, memoryStorage, TemplateFolders } from './templates/template-folders.ts';
import { ComponentCollection, type TemplateFile, type TemplateSource } from './templates/template-source.ts';
import type { ViewHelperCollection } from './view-helper.ts';

const MAX_NAMES = 2000;

export interface FluidOptions {
  /** Sources by path, read instead of the disk. The roots are then `Templates`, `Layouts` and `Partials` by default. */
  readonly files?: Readonly<Dictionary<string>> | ReadonlyMap<string, string>;
  /** Folders of templates. A later one wins over an earlier one. */
  readonly templateRootPaths?: readonly string[];
  readonly layoutRootPaths?: readonly string[];
  readonly partialRootPaths?: readonly string[];
  /** Folders of components by prefix or namespace. With `files`, the default is `{ c: ['Components'] }`. */
  readonly componentRootPaths?: Readonly<Dictionary<readonly string[]>>;
  /** ViewHelpers by prefix, for every template, or by a namespace such as `Acme\Blog\ViewHelpers`, to be declared. */
  readonly viewHelpers?: Readonly<Dictionary<ViewHelperCollection>>;
  /** The values of `f:constant` by name. */
  readonly constants?: Readonly<Dictionary>;
  /** The extension of the files. The default is `html`. */
  readonly format?: string;
  /** Whether each render reads its files again. The default is true on disk, unless `NODE_ENV` is `production`. */
  readonly reload?: boolean;
}

/** The template engine on its own. */
export class Fluid {
  readonly #engine: TemplateEngine;
  readonly #source: TemplateSource;
  readonly #templates: TemplateFolders;
  readonly #found: Map<string, TemplateFile> | undefined;

  constructor(options: FluidOptions = {}) {
    const { files, format = 'html', viewHelpers = {}, constants = {} } = options;
    const readsDisk = !files && typeof process === 'object';
    const storage = readsDisk ? diskStorage() : memoryStorage(files ?? {});
    const reload = options.reload ?? (readsDisk && process.env.NODE_ENV !== 'production');
    const foldersOf = (roots: readonly string[] | undefined, ...defaults: string[]): TemplateFolders =>
      new TemplateFolders(storage, roots ?? (files ? defaults : []), format);

    const collections = new Map<string, NamespaceCollection[]>(
      Object.entries(viewHelpers).map(([name, helpers]) => [name, [helpers]]),
    );
    const hasComponents = files !== undefined && storage.list('Components/').length > 0;
    for (const [name, roots] of Object.entries(
      options.componentRootPaths ?? (hasComponents ? { c: ['Components'] } : {}),
    )) {
      const folders = foldersOf(roots);
      const components = new ComponentCollection(
        (path) => folders.find(path),
        () => folders.names(),
      );
      collections.set(name, [...(collections.get(name) ?? []), components]);
    }
    this.#engine = new TemplateEngine({
      namespaces: Object.fromEntries([...collections].filter(([name]) => !name.includes('\\'))),
      resolveNamespace: (name) => (name.includes('\\') ? collections.get(name) : undefined),
      resolveConstant: (name) => (Object.hasOwn(constants, name) ? constants[name] : undefined),
      reload,
    });

    const folders = {
      layout: foldersOf(options.layoutRootPaths, 'Layouts'),
      partial: foldersOf(options.partialRootPaths, 'Partials'),
    };
    this.#source = {
      layout: (name) => folders.layout.find(name),
      partial: (name) => folders.partial.find(name),
      explainMissing: (kind, name) => folders[kind].explainMissing(name),
    };
    this.#templates = foldersOf(options.templateRootPaths, '', 'Templates');
    this.#found = reload ? undefined : new BoundedMap(MAX_NAMES);
  }

  /** Renders the template of a name such as `Post/Index`. */
  async render(name: string, variables?: object, options?: RenderOptions): Promise<string> {
    return this.#engine.render(this.#found?.get(name) ?? this.#find(name), this.#source, variables, options);
  }

  async renderString(source: string, variables?: object, options?: RenderOptions): Promise<string> {
    return this.#engine.renderString(source, this.#source, variables, options);
  }

  #find(name: string): TemplateFile {
    const file = this.#templates.find(name);
    if (!file) throw notFound('template', name, this.#templates.explainMissing(name));
    this.#found?.set(name, file);
    return file;
  }
}
