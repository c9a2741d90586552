import { andThen, type MaybePromise } from '../../../base/async/index.ts';
import { isPlainObject, type Class } from '../../../base/values/index.ts';
import { encodeUrlPart, lowerAscii } from '../../../base/text/index.ts';
import type { PersistenceManager } from '../../../data/persistence/index.ts';
import { MAX_SPLITS, type PartDefinition, type PartMatch, type RoutePart } from '../parts/route-part.ts';
import { decodeValue, encodePath } from '../resolving/uri-encoding.ts';
import type { RoutedEntities } from './routed-entities.ts';
import { isStored, type SlugStore } from './slug-store.ts';
import { MAX_SLUG_LENGTH } from './slug-text.ts';

const NEEDS_ENCODING = /[^\w.~/-]/;

/** A part with an `objectType`. It stands for an entity, by its slug or, without a store, by its identifier. */
export class IdentityRoutePart implements RoutePart {
  readonly maxSegments: number;

  constructor(
    private readonly definition: PartDefinition,
    private readonly type: Class,
    private readonly persistence: PersistenceManager,
    private readonly routed: RoutedEntities,
    private readonly store: SlugStore | undefined,
  ) {
    this.maxSegments = store?.pattern.maxSegments ?? 1;
  }

  match(path: string, start: number): MaybePromise<PartMatch[]> {
    const ends = this.#endsOf(path, start);
    const [end] = ends;
    if (end === undefined) return [];
    const cached = ends.length === 1 ? this.#cachedIdentifierFor(path.slice(start, end)) : undefined;
    if (cached === undefined) return this.#search(path, start, ends);
    return andThen(isStored(this.persistence, this.type, cached), (exists) =>
      exists ? this.#matchesOf(cached, end) : this.#search(path, start, ends),
    );
  }

  resolve(value: unknown): MaybePromise<string | undefined> {
    const entity = value instanceof this.type ? (value as object) : undefined;
    const identifier = entity ? this.persistence.identifierOf(entity) : identityIn(value);
    if (identifier === undefined) return undefined;
    const { store, persistence } = this;
    if (store === undefined) return encodeUrlPart(identifier);
    if (entity || !persistence.hasQueryFilters) return this.#pathFor(store, identifier, entity);
    // Anyone can send an identifier, and the slug would tell them the title of what they may not see.
    return andThen(persistence.hides(this.type, identifier), (isHidden) =>
      isHidden ? undefined : this.#pathFor(store, identifier, undefined),
    );
  }

  #matchesOf(identifier: string, end: number): PartMatch[] {
    return this.routed.admit(this.type, identifier) ? [{ value: { __identity: identifier }, end }] : [];
  }

  #pathFor(store: SlugStore, identifier: string, entity: object | undefined): MaybePromise<string | undefined> {
    const cached = store.cachedSlugOf(identifier);
    return cached === undefined ? this.#loadPath(store, identifier, entity) : this.#pathOf(cached);
  }

  async #search(path: string, start: number, ends: readonly number[]): Promise<PartMatch[]> {
    const matches: PartMatch[] = [];
    for (const end of ends) {
      const identifier = await this.#identifierFor(path.slice(start, end), end === path.length);
      if (identifier !== undefined) matches.push(...this.#matchesOf(identifier, end));
    }
    return matches;
  }

  async #loadPath(store: SlugStore, identifier: string, entity: object | undefined): Promise<string | undefined> {
    const slug = await store.slugOf(identifier, entity);
    return slug === undefined ? undefined : this.#pathOf(slug);
  }

  #pathOf(slug: string): string {
    const { toLowerCase } = this.definition;
    if (NEEDS_ENCODING.test(slug)) return encodePath(toLowerCase ? lowerAscii(slug) : slug);
    return toLowerCase ? slug.toLowerCase() : slug;
  }

  /** The longest first: in `version-1.5`, a slug is likelier than the format 5. */
  #endsOf(path: string, start: number): number[] {
    const ends: number[] = [];
    let segments = 1;
    for (let end = start + 1; end <= path.length; end++) {
      if (path[end - 1] === '/' && ++segments > this.maxSegments) break;
      if (this.definition.canEndAt(path, end)) ends.push(end);
    }
    return ends.slice(-MAX_SPLITS).reverse();
  }

  #cachedIdentifierFor(text: string): string | undefined {
    return this.store?.cachedIdentifierFor(slugIn(text, this.store), this.definition.toLowerCase);
  }

  async #identifierFor(text: string, isLast: boolean): Promise<string | undefined> {
    const decoded = decodeValue(text);
    if (decoded.length > MAX_SLUG_LENGTH || decoded.includes('\0')) return undefined;
    const { store, definition } = this;
    if (store === undefined) return (await isStored(this.persistence, this.type, decoded)) ? decoded : undefined;
    const slug = slugIn(text, store);
    const identifier = await store.identifierFor(slug, definition.toLowerCase);
    if (identifier !== undefined || !isLast || slug.split('/').length >= this.maxSegments) return identifier;
    // Flow stored an empty last segment, whose slash the path has lost.
    return store.identifierFor(`${slug}/`, definition.toLowerCase);
  }
}

/** Only what a link would encode is decoded, so that an entity has one URL. */
function slugIn(text: string, { pattern }: SlugStore): string {
  const decoded = decodeValue(text);
  return decoded !== text && encodePath(decoded) === text && !pattern.text.includes('%') ? decoded : text;
}

function identityIn(value: unknown): string | undefined {
  const identity = isPlainObject(value) ? value.__identity : undefined;
  if (typeof identity === 'number') return String(identity);
  return typeof identity === 'string' && identity !== '' && !identity.includes('\0') ? identity : undefined;
}
