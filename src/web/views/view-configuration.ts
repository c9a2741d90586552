import { MillraceError, type Attempt, type SourceLocation } from '../../base/errors/index.ts';
import { isObject, isPlainObject, type Dictionary } from '../../base/values/index.ts';
import { compile, EelContext } from '../../eel/index.ts';
import { viewsError } from './errors.ts';
import { MATCHER_METHODS, RequestMatcher } from './request-matcher.ts';
import { inheritRootPaths, type RootPaths } from './templates/root-paths.ts';
import type { ViewTarget } from './view-target.ts';

/** One entry of `Views.yaml`. */
export interface ViewEntry {
  readonly requestFilter?: string | null;
  readonly viewObjectName?: string | null;
  readonly options?: Readonly<Dictionary> | null;
  readonly inherit?: boolean;
}

export interface WeighedEntry {
  readonly index: number;
  readonly entry: ViewEntry;
  /** The filter's weight plus the index, or undefined when the filter doesn't hold. */
  readonly weight: number | undefined;
}

export type ViewOrigins = (path: readonly (string | number)[]) => SourceLocation | undefined;

type Filter = (target: ViewTarget) => number | undefined;

/** Chooses the entries of `Views.yaml` for a request. */
export class ViewConfiguration {
  readonly entries: readonly ViewEntry[];
  readonly #filters: readonly (Filter | undefined)[];

  constructor(
    entries: readonly unknown[],
    readonly originOf: ViewOrigins,
    private readonly attempt: Attempt = (step) => step(),
  ) {
    const compiled = entries.map((written, index) =>
      attempt(() => {
        const entry = checkEntry(written, (key) => originOf(key ? [index, key] : [index]));
        const { requestFilter } = entry;
        const filter =
          requestFilter == null ? () => 0 : compileFilter(requestFilter, originOf([index, 'requestFilter']));
        return { entry, filter };
      }),
    );
    this.entries = compiled.map((each) => each?.entry ?? {});
    this.#filters = compiled.map((each) => each?.filter);
  }

  weigh(target: ViewTarget): WeighedEntry[] {
    return this.entries.map((entry, index) => {
      const weight = this.attempt(() => this.#filters[index]?.(target));
      return { index, entry, weight: weight === undefined ? undefined : weight + index };
    });
  }

  /** The heaviest match, followed by those that it inherits from. Of two equal weights the earlier wins. */
  chainFor(target: ViewTarget): WeighedEntry[] {
    const matches = this.weigh(target)
      .filter(({ weight }) => weight !== undefined)
      .sort((a, b) => b.weight! - a.weight!);
    const last = matches.findIndex(({ entry }) => entry.inherit !== true);
    return last < 0 ? matches : matches.slice(0, last + 1);
  }
}

/** A chain as one entry. */
export function mergeChain(chain: readonly { readonly entry: ViewEntry }[]): ViewEntry | undefined {
  return chain.map(({ entry }) => entry).reduceRight<ViewEntry | undefined>(inherit, undefined);
}

function inherit(lighter: ViewEntry | undefined, heavier: ViewEntry): ViewEntry {
  if (lighter === undefined) return heavier;
  const options: Dictionary = { ...lighter.options };
  for (const [name, value] of Object.entries(heavier.options ?? {})) {
    const inherited = options[name];
    if (!isObject(value) || !isObject(inherited)) options[name] = value;
    else if (name.endsWith('RootPaths')) options[name] = inheritRootPaths(value as RootPaths, inherited as RootPaths);
    else options[name] = isPlainObject(value) && isPlainObject(inherited) ? { ...inherited, ...value } : value;
  }
  return { ...lighter, ...heavier, options };
}

function checkEntry(entry: unknown, originOf: (key?: string) => SourceLocation | undefined): ViewEntry {
  const invalid = (reason: string, key?: string, hint?: string): Error =>
    viewsError('VIEW_CONFIGURATION_INVALID', reason, { ...originOf(key), hint });
  if (!isPlainObject(entry)) {
    throw invalid('An entry of Views.yaml must be a map.', undefined, 'Start each entry with "- ".');
  }
  for (const [key, type] of Object.entries({ requestFilter: 'string', viewObjectName: 'string', inherit: 'boolean' })) {
    if (entry[key] != null && typeof entry[key] !== type) throw invalid(`"${key}" must be a ${type}.`, key);
  }
  const options = entry.options ?? {};
  const isEmptyMap = Array.isArray(options) && options.length === 0;
  if (!isPlainObject(options) && !isEmptyMap) throw invalid('"options" must be a map.', 'options');
  return entry;
}

function compileFilter(expression: string, origin: SourceLocation | undefined): Filter {
  const invalid = (problem: string, details: { hint?: string | undefined; cause?: unknown }): Error =>
    viewsError('VIEW_CONFIGURATION_INVALID', `The requestFilter ${expression} ${problem}`, { ...origin, ...details });
  const located = <T>(action: () => T): T => {
    try {
      return action();
    } catch (cause) {
      throw cause instanceof MillraceError
        ? invalid(`is invalid: ${cause.reason}`, { hint: cause.hint, cause })
        : cause;
    }
  };
  const evaluate = located(() => compile(expression));
  return (target) => {
    const tally = { weight: 0 };
    const context = new EelContext(new RequestMatcher(target, tally));
    const holds = located(() => evaluate(context));
    if (typeof holds === 'boolean') return holds ? tally.weight : undefined;
    throw invalid('does not give a boolean.', { hint: `Call one of ${MATCHER_METHODS.join('(…), ')}(…).` });
  };
}
