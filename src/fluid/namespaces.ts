import { didYouMean, missing } from '../base/errors/index.ts';
import { lowerFirst, upperFirst, type Dictionary } from '../base/values/index.ts';
import type { Descriptor, Implementation } from './descriptor.ts';
import { fluidError } from './errors.ts';
import type { Component } from './parser/tree.ts';
import { ComponentCollection } from './templates/template-source.ts';

const FLUID_URI = 'http://typo3.org/ns/';

export type NamespaceCollection = Readonly<Dictionary<Implementation>> | ComponentCollection;

/** From `{namespace prefix=name}` or `xmlns:prefix="uri"`. With neither name nor URI, the prefix is ignored. */
export interface NamespaceDeclaration {
  readonly prefix: string;
  readonly name?: string | undefined;
  readonly uri?: string | undefined;
}

export interface NamespaceHost {
  collectionsOf(name: string): readonly NamespaceCollection[];
  nameOfUri(uri: string): string | undefined;
  describe(implementation: Implementation): Descriptor;
}

/** A collection, or the part of it whose names start with `group`, such as `format.`. */
interface Member {
  readonly collection: NamespaceCollection;
  readonly group: string;
}

/** What the prefixes of a template mean. */
export class Namespaces {
  static of(host: NamespaceHost, collections: Iterable<readonly [string, readonly NamespaceCollection[]]>): Namespaces {
    const members = Array.from(
      collections,
      ([prefix, list]) => [prefix, list.map((collection) => ({ collection, group: '' }))] as const,
    );
    return new Namespaces(host, new Map(members), new Set(), []);
  }

  /** Equal for namespaces that were declared alike. */
  readonly key: string;
  readonly #wildcards: readonly string[];

  private constructor(
    private readonly host: NamespaceHost,
    private readonly members: ReadonlyMap<string, readonly Member[]>,
    private readonly ignored: ReadonlySet<string>,
    private readonly declared: readonly NamespaceDeclaration[],
  ) {
    this.key = declared.map(({ prefix, name = '' }) => ` ${prefix}=${name}`).join('');
    this.#wildcards = [...ignored].filter((prefix) => prefix.includes('*'));
  }

  /** The names, such as `Acme\Blog\ViewHelpers`, that templates have declared for a prefix. */
  declaredAs(prefix: string): string[] {
    return this.declared.flatMap((declaration) => (declaration.prefix === prefix ? (declaration.name ?? []) : []));
  }

  with(declarations: readonly NamespaceDeclaration[]): Namespaces {
    const members = new Map(this.members);
    const ignored = new Set(this.ignored);
    const effective = [...this.declared];
    for (const { prefix, name: written, uri } of declarations) {
      const name = uri === undefined ? written : this.#nameOf(uri);
      const known = members.get(prefix);
      if (name === undefined) {
        if (known || ignored.has(prefix)) continue;
        ignored.add(prefix);
      } else {
        const added = this.#membersOf(name).filter(
          ({ collection, group }) => !known?.some((other) => other.collection === collection && other.group === group),
        );
        if (known && added.length === 0) continue;
        members.set(prefix, [...(known ?? []), ...added]);
      }
      effective.push({ prefix, name });
    }
    return effective.length === this.declared.length ? this : new Namespaces(this.host, members, ignored, effective);
  }

  ignores(prefix: string): boolean {
    if (this.members.has(prefix)) return false;
    return this.ignored.has(prefix) || this.#wildcards.some((pattern) => matchesWildcard(prefix, pattern));
  }

  resolve(prefix: string, written: string): Descriptor | Component {
    const members = this.members.get(prefix);
    if (!members) {
      throw fluidError('FLUID_UNKNOWN_NAMESPACE', `The prefix "${prefix}" of ${prefix}:${written} is not declared.`, {
        subject: missing('viewHelper', `${prefix}:${written}`),
        hint: `Declare it with {namespace ${prefix}=Acme\\Blog\\ViewHelpers}, or have it ignored with {namespace ${prefix}}.`,
      });
    }
    const name = written.split('.').map(lowerFirst).join('.');
    for (const { collection, group } of members.toReversed()) {
      const fullName = group + name;
      if (collection instanceof ComponentCollection) {
        const folders = fullName.split('.').map(upperFirst);
        const file = folders.includes('') ? undefined : collection.find([...folders, folders.at(-1)].join('/'));
        if (file) return { kind: 'component', file };
      } else if (Object.hasOwn(collection, fullName)) return this.host.describe(collection[fullName]!);
    }
    const names = members.flatMap(namesIn).map((known) => `${prefix}:${known}`);
    throw fluidError('FLUID_UNKNOWN_VIEW_HELPER', `There is no ViewHelper or component ${prefix}:${written}.`, {
      subject: missing('viewHelper', `${prefix}:${written}`),
      hint:
        names.length > 0
          ? didYouMean(`${prefix}:${name}`, names)
          : `Check the namespace that "${prefix}" is declared as.`,
    });
  }

  #nameOf(uri: string): string | undefined {
    if (uri.startsWith(FLUID_URI)) return uri.slice(FLUID_URI.length).replaceAll('/', '\\');
    return /^[\w\\]+$/.test(uri) ? uri : this.host.nameOfUri(uri);
  }

  /** `Acme\ViewHelpers\Format` is the group `format.` of `Acme\ViewHelpers`. */
  #membersOf(name: string): Member[] {
    const parts = name.split('\\');
    for (let group = ''; parts.length > 0; group = `${lowerFirst(parts.pop()!)}.${group}`) {
      const collections = this.host.collectionsOf(parts.join('\\'));
      if (collections.length > 0) return collections.map((collection) => ({ collection, group }));
    }
    return [];
  }
}

function namesIn({ collection, group }: Member): string[] {
  const names =
    collection instanceof ComponentCollection
      ? Array.from(collection.paths(), (path) => path.split('/').slice(0, -1).map(lowerFirst).join('.'))
      : Object.keys(collection);
  return names.filter((name) => name.startsWith(group)).map((name) => name.slice(group.length));
}

/** As in Fluid, a pattern with `*` need not match from the start. */
function matchesWildcard(prefix: string, pattern: string): boolean {
  let position = 0;
  return pattern.split('*').every((part) => {
    const found = prefix.indexOf(part, position);
    position = found + part.length;
    return found >= 0;
  });
}
