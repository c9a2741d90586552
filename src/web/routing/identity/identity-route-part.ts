import { andThen, forEachInTurn, isThenable, type MaybePromise } from '../../../base/async/index.ts';
import { isPlainObject, type Class } from '../../../base/values/index.ts';
import { encodeUrlPart, lowerAscii } from '../../../base/text/index.ts';
import type { PersistenceManager } from '../../../data/persistence/index.ts';
import { MAX_SPLITS, type PartDefinition, type PartMatch, type RoutePart } from '../parts/route-part.ts';
import { decodeValue, encodePath } from '../resolving/uri-encoding.ts';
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
    private readonly store: SlugStore | undefined,
  ) {
    this.maxSegments = store?.pattern.maxSegments ?? 1;
  }

  match(path: string, start: number): MaybePromise<PartMatch[]> {
    const matches: PartMatch[] = [];
    const searched = forEachInTurn(this.#endsOf(path, start), (end) =>
      andThen(this.#identifierFor(path.slice(start, end), end === path.length), (identifier) => {
        if (identifier !== undefined) matches.push({ value: { __identity: identifier }, end });
      }),
    );
    return andThen(searched, () => matches);
  }

  resolve(value: unknown): MaybePromise<string | undefined> {
    const entity = value instanceof this.type ? (value as object) : undefined;
    const identifier = entity ? this.persistence.identifierOf(entity) : identityIn(value);
    if (identifier === undefined) return undefined;
    if (this.store === undefined) return encodeUrlPart(identifier);
    const slug = this.store.slugOf(identifier, entity);
    return isThenable(slug) ? slug.then((found) => this.#pathOf(found)) : this.#pathOf(slug);
  }

  #pathOf(slug: string | undefined): string | undefined {
    if (slug === undefined) return undefined;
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

  #identifierFor(text: string, isLast: boolean): MaybePromise<string | undefined> {
    const decoded = decodeValue(text);
    if (decoded.length > MAX_SLUG_LENGTH || decoded.includes('\0')) return undefined;
    const { store, definition } = this;
    if (store === undefined) {
      return andThen(isStored(this.persistence, this.type, decoded), (exists) => (exists ? decoded : undefined));
    }
    // Only what a link would encode is decoded, so that an entity has one URL.
    const slug = decoded !== text && encodePath(decoded) === text && !store.pattern.text.includes('%') ? decoded : text;
    return andThen(store.identifierFor(slug, definition.toLowerCase), (identifier) => {
      if (identifier !== undefined || !isLast || slug.split('/').length >= this.maxSegments) return identifier;
      // Flow stored an empty last segment, whose slash the path has lost.
      return store.identifierFor(`${slug}/`, definition.toLowerCase);
    });
  }
}

function identityIn(value: unknown): string | undefined {
  const identity = isPlainObject(value) ? value.__identity : undefined;
  if (typeof identity === 'number') return String(identity);
  return typeof identity === 'string' && identity !== '' && !identity.includes('\0') ? identity : undefined;
}
