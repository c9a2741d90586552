import { isForbiddenKey, lowerFirst, type Dictionary } from '../../../base/values/index.ts';
import {
  ComponentCollection,
  ConditionViewHelper,
  ViewHelper,
  type ViewHelperCollection,
} from '../../../fluid/index.ts';
import type { Package } from '../../../core/packages/index.ts';
import type { Reflection } from '../../../core/reflection/index.ts';
import type { TemplateFiles } from './template-files.ts';

export type Namespace = ViewHelperCollection | ComponentCollection;

/** What `{namespace x=Acme\Blog\ViewHelpers}` and `{namespace c=Acme\Blog\Components}` stand for. */
export class ApplicationNamespaces {
  readonly #resolved = new Map<string, Namespace | undefined>();

  constructor(
    private readonly packages: readonly Package[],
    private readonly reflection: Reflection,
    private readonly files: TemplateFiles,
  ) {}

  resolve(name: string): Namespace | undefined {
    const namespace = name.replace(/^\\+|\\+$/g, '');
    if (!this.#resolved.has(namespace)) {
      this.#resolved.set(namespace, this.#componentsIn(namespace) ?? this.#viewHelpersIn(namespace));
    }
    return this.#resolved.get(namespace);
  }

  /** As in Flow, a package's key in lower case is a prefix that needs no declaration: `<acme.blog:gravatar>`. */
  get packagePrefixes(): [prefix: string, Namespace][] {
    return this.packages.flatMap(({ key, namespace }): [string, Namespace][] => {
      const viewHelpers = this.resolve(`${namespace}\\ViewHelpers`);
      return viewHelpers ? [[key.toLowerCase(), viewHelpers]] : [];
    });
  }

  /** A static field, for `f:constant`: `Acme\Blog\Domain\Model\Post::MAX_TAGS`. */
  constant(name: string): unknown {
    const [, objectName = '', member = ''] = /^\\?(.+)::(\w+)$/.exec(name) ?? [];
    const type = this.reflection.classOf(objectName);
    const value = type && !isForbiddenKey(member) ? (type as unknown as Dictionary)[member] : undefined;
    return typeof value === 'function' ? undefined : value;
  }

  #viewHelpersIn(namespace: string): ViewHelperCollection | undefined {
    const entries = this.reflection.all.flatMap(({ objectName, abstract }) => {
      if (abstract || !objectName.startsWith(`${namespace}\\`) || !objectName.endsWith('ViewHelper')) return [];
      const type = this.reflection.classOf(objectName);
      if (!(type?.prototype instanceof ViewHelper || type?.prototype instanceof ConditionViewHelper)) return [];
      const parts = objectName.slice(namespace.length + 1, -'ViewHelper'.length).split('\\');
      return [[parts.map(lowerFirst).join('.'), type]];
    });
    return entries.length > 0 ? (Object.fromEntries(entries) as ViewHelperCollection) : undefined;
  }

  #componentsIn(name: string): ComponentCollection | undefined {
    const owner = /^(.*?)\\(?:Components(?:\\ComponentCollection)?|ComponentCollection)$/.exec(name)?.[1];
    const key = this.packages.find(({ namespace }) => namespace === owner)?.key;
    if (key === undefined) return undefined;
    const folder = `resource://${key}/Private/Components`;
    return new ComponentCollection(
      (path) => this.files.firstOf([`${folder}/${path}.html`]),
      () => this.files.namesIn(folder).flatMap((file) => (file.endsWith('.html') ? file.slice(0, -5) : [])),
    );
  }
}
