import { commonError, didYouMean, type MillraceError, type SourceLocation } from '../errors/index.ts';
import { orderedEntries } from './key-order.ts';
import type { Dictionary } from './plain-data.ts';

const NUMBER = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;
const KEYWORD = /^(?:(start|end)|(before|after) (\S+))(?: (\d+))?$/;
const SYNTAX_HINT =
  'Write a number, "start", "end", "before <key>" or "after <key>", the words with an optional weight.';

export interface PositionOptions<T> {
  /** Defaults to the item's `position`. */
  readonly positionOf?: (item: NonNullable<T>, key: string) => unknown;
  /** Where an item was written. It is asked only for an error. */
  readonly originOf?: (key: string) => SourceLocation | undefined;
}

interface Placement {
  readonly key: string;
  readonly side: 'start' | 'middle' | 'end' | 'before' | 'after';
  /** The key that `before` and `after` refer to. */
  readonly anchor: string | undefined;
  /** Among those of one side and anchor, the lowest comes first. */
  readonly rank: number;
}

/**
 * The entries in the order of their `position`, without those that are null. An item that has no position
 * counts as 0, or as its key if that is a number.
 */
export function sortByPosition<T>(
  items: Readonly<Dictionary<T>> | readonly T[] | ReadonlyMap<string, T>,
  options: PositionOptions<T> = {},
): [string, NonNullable<T>][] {
  const { positionOf = (item) => (item as { position?: unknown }).position, originOf } = options;
  const entries: [string, T][] = items instanceof Map ? [...items] : orderedEntries(items as Dictionary<T>);
  const present = new Map(entries.filter((entry): entry is [string, NonNullable<T>] => entry[1] != null));
  const invalid = (key: string, problem: string, hint?: string): MillraceError => {
    const position = JSON.stringify(positionOf(present.get(key)!, key));
    return commonError('POSITION_INVALID', `The position ${position} of "${key}" ${problem}.`, {
      ...originOf?.(key),
      hint,
    });
  };

  const placements = [...present].map(([key, item]) => {
    const placement = placementOf(key, positionOf(item, key) ?? (NUMBER.test(key) ? key : 0));
    if (!placement) throw invalid(key, 'is malformed', SYNTAX_HINT);
    if (placement.anchor === undefined || present.has(placement.anchor)) return placement;
    throw invalid(key, 'refers to a key that does not exist', didYouMean(placement.anchor, present.keys()));
  });

  const sorted = arrange(placements);
  const stranded = placements.find(({ key }) => !sorted.has(key));
  if (stranded) throw invalid(stranded.key, 'leads into a circle', 'Give one item of the circle a fixed position.');
  return [...sorted].map((key) => [key, present.get(key)!]);
}

function placementOf(key: string, position: unknown): Placement | undefined {
  if (typeof position !== 'string' && typeof position !== 'number') return undefined;
  const text = String(position);
  if (NUMBER.test(text)) return { key, side: 'middle', anchor: undefined, rank: Math.trunc(Number(text)) };
  const [, edge, relation, anchor, weight = '0'] = KEYWORD.exec(text) ?? [];
  const side = (edge ?? relation) as Placement['side'] | undefined;
  // A higher weight is nearer to the edge or the anchor.
  return side && { key, side, anchor, rank: side === 'start' || side === 'after' ? -weight : +weight };
}

function arrange(placements: readonly Placement[]): Set<string> {
  const groups = new Map<string, string[]>();
  for (const { key, side, anchor } of placements.toSorted((a, b) => a.rank - b.rank)) {
    const name = anchor === undefined ? side : `${side} ${anchor}`;
    if (groups.has(name)) groups.get(name)!.push(key);
    else groups.set(name, [key]);
  }
  const sorted = new Set<string>();
  const place = (group: string): void => {
    for (const key of groups.get(group) ?? []) {
      place(`before ${key}`);
      sorted.add(key);
      place(`after ${key}`);
    }
  };
  for (const side of ['start', 'middle', 'end']) place(side);
  return sorted;
}
