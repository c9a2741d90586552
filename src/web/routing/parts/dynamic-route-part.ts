import type { MaybePromise } from '../../../base/async/index.ts';
import type { Dictionary } from '../../../base/values/index.ts';
import { encodeUrlPart } from '../../../base/text/index.ts';
import { canonicalPath, decodeValue, encodePath } from '../resolving/uri-encoding.ts';
import { scalarText, type RouteValues } from '../route-values.ts';
import type { PartDefinition, PartMatch, ResolvedRoutePart, RouteParameters, RoutePart } from './route-part.ts';

/** The part that a handler is asked about, and the request's route parameters. */
export interface RoutePartContext {
  readonly name: string;
  readonly options: Readonly<Dictionary>;
  readonly defaultValue: unknown;
  /** The static text that follows the part in the pattern, or ''. */
  readonly splitString: string;
  readonly toLowerCase: boolean;
  readonly parameters: RouteParameters;
}

/** The base of route part handlers. One instance serves all requests, so it must keep no state of any. */
export abstract class DynamicRoutePart {
  /** The start of the remaining path that belongs to this part: up to the split string, within one segment. */
  findValueToMatch(path: string, { splitString }: RoutePartContext): MaybePromise<string> {
    const segment = path.split('/', 1)[0]!;
    const split = splitString === '' ? -1 : path.indexOf(canonicalPath(splitString));
    return split < 0 ? segment : segment.slice(0, split);
  }

  /** The route value for percent-encoded text, or undefined if the route does not match. It may be a promise. */
  matchValue(text: string, _context: RoutePartContext): unknown {
    return text === '' ? undefined : decodeValue(text);
  }

  /** The percent-encoded text for a route value, or undefined if the route cannot build it. */
  resolveValue(
    value: unknown,
    { toLowerCase }: RoutePartContext,
    _routeValues: Readonly<Dictionary>,
  ): MaybePromise<string | ResolvedRoutePart | undefined> {
    const text = scalarText(value);
    if (text === undefined) return undefined;
    return toLowerCase ? encodeUrlPart(text).toLowerCase() : encodeUrlPart(text);
  }
}

/** A part whose `handler` is a class of the application. */
export class HandledRoutePart implements RoutePart {
  readonly maxSegments = Infinity;
  #handler: DynamicRoutePart | undefined;

  constructor(
    private readonly definition: PartDefinition,
    private readonly createHandler: () => MaybePromise<DynamicRoutePart>,
  ) {}

  async match(path: string, start: number, parameters: RouteParameters): Promise<PartMatch[]> {
    const handler = this.#handler ?? (await this.#create());
    const context = this.#contextWith(parameters);
    const text = await handler.findValueToMatch(path.slice(start), context);
    const value = await handler.matchValue(text, context);
    return value === undefined || value === null ? [] : [{ value, end: start + text.length }];
  }

  async resolve(
    value: unknown,
    values: RouteValues,
    parameters: RouteParameters,
  ): Promise<ResolvedRoutePart | undefined> {
    const handler = this.#handler ?? (await this.#create());
    const result = await handler.resolveValue(value, this.#contextWith(parameters), values);
    if (typeof result === 'string') return { path: encodePath(result) };
    return result ? { ...result, path: encodePath(result.path) } : undefined;
  }

  /** Of two requests that create it at once, the first one's stays. */
  async #create(): Promise<DynamicRoutePart> {
    const created = await this.createHandler();
    return (this.#handler ??= created);
  }

  #contextWith(parameters: RouteParameters): RoutePartContext {
    const { name, configuration, defaultValue, splitString, toLowerCase } = this.definition;
    const options = { ...(configuration.options as Dictionary | undefined) };
    return { name, options, defaultValue, splitString, toLowerCase, parameters };
  }
}
