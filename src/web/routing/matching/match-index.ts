import type { Route } from '../route.ts';
import { joinRoutes, NO_ROUTES } from './candidates.ts';
import { ANY_REST, ANY_TEXT, shapesOf } from './path-shapes.ts';

/** The segments that are dynamic between a static prefix and suffix of these lengths. */
interface AffixedSegments {
  readonly prefixLength: number;
  readonly suffixLength: number;
  readonly byAffixes: Map<string, MatchIndex>;
}

/** A tree of path segments that narrows all routes to the few that could match a path. */
export class MatchIndex {
  readonly #static = new Map<string, MatchIndex>();
  readonly #dynamic: AffixedSegments[] = [];
  /** The routes whose paths end here. */
  readonly #ending: Route[] = [];
  /** The routes that may match any path that gets here. */
  readonly #open: Route[] = [];

  constructor(routes: readonly Route[] = []) {
    for (const route of routes) for (const shape of shapesOf(route)) this.#add(route, shape.split('/'));
  }

  /** In the order of all routes. */
  candidatesFor(path: string, start = 0): readonly Route[] {
    if (start > path.length) return joinRoutes(this.#ending, this.#open);
    const slash = path.indexOf('/', start);
    const end = slash < 0 ? path.length : slash;
    const child = this.#static.size === 0 ? undefined : this.#static.get(path.slice(start, end));
    let routes = joinRoutes(this.#open, child?.candidatesFor(path, end + 1) ?? NO_ROUTES);
    for (const { prefixLength, suffixLength, byAffixes } of this.#dynamic) {
      if (end - start < prefixLength + suffixLength) continue;
      const affixes = path.slice(start, start + prefixLength) + path.slice(end - suffixLength, end);
      routes = joinRoutes(routes, byAffixes.get(affixes)?.candidatesFor(path, end + 1) ?? NO_ROUTES);
    }
    return routes;
  }

  #add(route: Route, [segment, ...rest]: readonly string[]): void {
    if (segment === undefined) return addOnce(this.#ending, route);
    if (segment === ANY_REST) return addOnce(this.#open, route);
    if (segment.endsWith(ANY_REST)) return this.#childFor(segment.slice(0, -1) + ANY_TEXT).#add(route, [ANY_REST]);
    this.#childFor(segment).#add(route, rest);
  }

  #childFor(segment: string): MatchIndex {
    const texts = segment.split(ANY_TEXT);
    if (texts.length === 1) return childIn(this.#static, segment);
    const [prefix, suffix] = [texts[0]!, texts.at(-1)!];
    let group = this.#dynamic.find(
      (other) => other.prefixLength === prefix.length && other.suffixLength === suffix.length,
    );
    if (group === undefined) {
      this.#dynamic.push((group = { prefixLength: prefix.length, suffixLength: suffix.length, byAffixes: new Map() }));
    }
    return childIn(group.byAffixes, prefix + suffix);
  }
}

function childIn(children: Map<string, MatchIndex>, key: string): MatchIndex {
  if (!children.has(key)) children.set(key, new MatchIndex());
  return children.get(key)!;
}

function addOnce(routes: Route[], route: Route): void {
  if (routes.at(-1) !== route) routes.push(route);
}
