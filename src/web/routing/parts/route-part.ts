import type { SourceLocation } from '../../../base/errors/index.ts';
import type { MaybePromise } from '../../../base/async/index.ts';
import type { Dictionary } from '../../../base/values/index.ts';
import { encodeUrlPart } from '../../../base/text/index.ts';
import { decodeValue } from '../resolving/uri-encoding.ts';
import { objectText, scalarText, type IdentifierOf, type RouteValues } from '../route-values.ts';

/** What middleware ahead of routing tells route part handlers about a request, such as its site or language. */
export type RouteParameters = Readonly<Dictionary>;

/** Where a built URI must lead. One that differs from the base URI makes the URI absolute. */
export interface UriConstraints {
  readonly scheme?: string | undefined;
  readonly host?: string | undefined;
  readonly port?: number | undefined;
}

export interface ResolvedRoutePart extends UriConstraints {
  /** This part's share of the path. */
  readonly path: string;
}

export interface PartMatch {
  readonly value: unknown;
  /** The position in the path after the matched text. */
  readonly end: number;
}

/** What a route says about one of its dynamic parts. */
export interface PartDefinition {
  readonly name: string;
  readonly defaultValue: unknown;
  readonly toLowerCase: boolean;
  /** The part's entry under `routeParts`. */
  readonly configuration: Readonly<Dictionary>;
  /** The static text that follows in the pattern, or ''. */
  readonly splitString: string;
  /** Whether what follows the part in its route could begin at this position. */
  readonly canEndAt: (path: string, position: number) => boolean;
  readonly origin: SourceLocation;
}

/** Turns text of a path into a route value and back. */
export interface RoutePart {
  /** How many path segments it takes at most. Infinity means any text, or none. */
  readonly maxSegments: number;
  /** The ways to read the path from `start`, the preferred one first. */
  match(path: string, start: number, parameters: RouteParameters): MaybePromise<readonly PartMatch[]>;
  /** Encoded text, or undefined if the value is not for this part. */
  resolve(
    value: unknown,
    values: RouteValues,
    parameters: RouteParameters,
  ): MaybePromise<string | ResolvedRoutePart | undefined>;
}

/** How often one part tries a separator that its text might also contain. */
export const MAX_SPLITS = 32;

/** A part with neither `handler` nor `objectType`. It takes as little of one segment as lets the route match. */
export class PlainRoutePart implements RoutePart {
  readonly maxSegments = 1;

  constructor(
    private readonly definition: PartDefinition,
    private readonly identifierOf: IdentifierOf,
  ) {}

  match(path: string, start: number): PartMatch[] {
    const slash = path.indexOf('/', start);
    const segmentEnd = slash < 0 ? path.length : slash;
    const matches: PartMatch[] = [];
    for (let end = start + 1; end <= segmentEnd; end++) {
      if (matches.length === MAX_SPLITS) end = segmentEnd;
      if (this.definition.canEndAt(path, end)) matches.push({ value: decodeValue(path.slice(start, end)), end });
    }
    return matches;
  }

  resolve(value: unknown): string | undefined {
    const isObject = typeof value === 'object' && value !== null;
    const text = isObject ? (this.identifierOf(value) ?? objectText(value)) : scalarText(value);
    if (text === undefined) return undefined;
    return this.definition.toLowerCase ? encodeUrlPart(text).toLowerCase() : encodeUrlPart(text);
  }
}
