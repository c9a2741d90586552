import { joinRoutes, NO_ROUTES } from '../matching/candidates.ts';
import { scalarText, valueAt, type RouteValues } from '../route-values.ts';
import type { Route } from '../route.ts';

/** A decision tree over the routes' fixed values, such as `@controller`, that narrows the routes for a link. */
export type ResolveIndex = { readonly routes: readonly Route[] } | Decision;

interface Decision {
  readonly valuePath: readonly string[];
  readonly byText: ReadonlyMap<string, ResolveIndex>;
  /** The routes that take any value here. */
  readonly others: ResolveIndex;
}

/** Trying this many routes costs no more than another decision. */
const LEAF_SIZE = 2;
const MAX_DEPTH = 32;

export function buildResolveIndex(routes: readonly Route[], depth = 0): ResolveIndex {
  const split = routes.length > LEAF_SIZE && depth < MAX_DEPTH ? bestSplitOf(routes) : undefined;
  if (split === undefined) return { routes };
  const decided = new Set([...split.byText.values()].flat());
  const others = routes.filter((route) => !decided.has(route));
  return {
    valuePath: split.valuePath,
    byText: new Map([...split.byText].map(([text, group]) => [text, buildResolveIndex(group, depth + 1)])),
    others: buildResolveIndex(others, depth + 1),
  };
}

/** In the order of all routes. */
export function candidatesFor(index: ResolveIndex, values: RouteValues): readonly Route[] {
  if ('routes' in index) return index.routes;
  const text = scalarText(valueAt(values, index.valuePath)) ?? '';
  const branch = index.byText.get(text) ?? index.byText.get(text.toLowerCase());
  return joinRoutes(branch ? candidatesFor(branch, values) : NO_ROUTES, candidatesFor(index.others, values));
}

interface Split {
  readonly valuePath: readonly string[];
  readonly byText: Map<string, Route[]>;
}

/** The value that leaves the fewest routes in the worst case, if any leaves fewer than all. */
function bestSplitOf(routes: readonly Route[]): Split | undefined {
  let best: Split | undefined;
  let fewest = routes.length;
  for (const split of splitsOf(routes)) {
    const sizes = [...split.byText.values()].map((group) => group.length);
    const undecided = sizes.reduce((rest, size) => rest - size, routes.length);
    const left = sizes.reduce((largest, size) => Math.max(largest, size), undecided);
    if (left < fewest) [best, fewest] = [split, left];
  }
  return best;
}

function splitsOf(routes: readonly Route[]): Iterable<Split> {
  const splits = new Map<string, Split>();
  for (const route of routes) {
    for (const { valuePath, text, mayBeMissing } of route.fixedValues) {
      // The format html fits two texts, itself and none.
      if (mayBeMissing && text !== '') continue;
      const name = valuePath.join('\0');
      const split = splits.get(name) ?? { valuePath, byText: new Map<string, Route[]>() };
      const group = split.byText.get(text) ?? [];
      group.push(route);
      split.byText.set(text, group);
      splits.set(name, split);
    }
  }
  return splits.values();
}
