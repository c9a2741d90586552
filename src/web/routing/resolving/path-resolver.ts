import { isThenable, type MaybePromise } from '../../../base/async/index.ts';
import { fromOrderedEntries, orderedEntries } from '../../../base/values/index.ts';
import type { ResolvedRoutePart, RouteParameters, UriConstraints } from '../parts/route-part.ts';
import { checkDepth, isContainer, scalarText, valueAt, type RouteValues } from '../route-values.ts';
import type { Coverage, DynamicStep, FixedValue, Route } from '../route.ts';
import { decodeValue } from './uri-encoding.ts';

/** Builds the path of one route from values that fit it. */
export class PathResolver {
  path = '';
  constraints: UriConstraints | undefined = undefined;
  /** The part that would not take its value. */
  refusingStep: DynamicStep | undefined = undefined;
  #sectionEnd = -1;
  #pathWithoutSection = '';
  #isSectionNeeded = false;

  constructor(
    readonly route: Route,
    private readonly values: RouteValues,
    private readonly parameters: RouteParameters,
  ) {}

  resolve(from = 0): MaybePromise<boolean> {
    for (let index = from; ; index++) {
      if (index === this.#sectionEnd && !this.#isSectionNeeded) this.path = this.#pathWithoutSection;
      const step = this.route.steps[index];
      if (step === undefined) return true;
      if (step.kind === 'static') {
        this.path += step.text;
      } else if (step.kind === 'optional') {
        this.#sectionEnd = step.end;
        this.#pathWithoutSection = this.path;
        this.#isSectionNeeded = false;
      } else {
        const value = valueForPart(step, this.values);
        const result = step.part.resolve(value, this.values, this.parameters);
        if (isThenable(result)) return this.#resume(step, value, result, index + 1);
        if (!this.#append(step, value, result)) return false;
      }
    }
  }

  async #resume(
    step: DynamicStep,
    value: unknown,
    result: Promise<string | ResolvedRoutePart | undefined>,
    next: number,
  ): Promise<boolean> {
    return this.#append(step, value, await result) && this.resolve(next);
  }

  #append(step: DynamicStep, value: unknown, result: string | ResolvedRoutePart | undefined): boolean {
    let text = typeof result === 'object' ? this.#constrain(result) : result;
    if (text === undefined && (value === undefined || isDefault(step, scalarText(value)))) text = step.defaultText;
    if (text === undefined) {
      this.refusingStep = step;
      return false;
    }
    if (step.isOptional && isDefault(step, decodeValue(text))) text = step.defaultText!;
    else this.#isSectionNeeded = true;
    this.path += text;
    return true;
  }

  #constrain({ path, scheme, host, port }: ResolvedRoutePart): string {
    const earlier = this.constraints;
    if ((scheme ?? host ?? port) !== undefined) {
      this.constraints = {
        scheme: scheme ?? earlier?.scheme,
        host: host ?? earlier?.host,
        port: port ?? earlier?.port,
      };
    }
    return path;
  }
}

function isDefault({ defaultText }: DynamicStep, text: string | undefined): boolean {
  if (defaultText === undefined || text === undefined) return false;
  return text === defaultText || text.toLowerCase() === decodeValue(defaultText).toLowerCase();
}

export function valueForPart({ name, valuePath }: DynamicStep, values: RouteValues): unknown {
  const value = valueAt(values, valuePath);
  return isAbsent(name, value) ? undefined : value;
}

export function hasFixedValue({ valuePath, text, mayBeMissing }: FixedValue, values: RouteValues): boolean {
  const value = valueAt(values, valuePath);
  if (value === undefined || value === null) return mayBeMissing;
  return value === text || scalarText(value)?.toLowerCase() === text;
}

/** The values that a route has no place for, without nulls and empty lists. Undefined if there are none. */
export function exceedingValues(values: RouteValues, coverage?: Coverage, depth = 0): RouteValues | undefined {
  if (coverage !== undefined && isCovered(values, coverage)) return undefined;
  checkDepth(depth);
  const exceeding: [string, unknown][] = [];
  for (const [key, value] of orderedEntries(values)) {
    const covered = coverage?.get(key);
    if (covered === true || key === '__proto__') continue;
    const rest = isContainer(value) ? exceedingValues(value, covered, depth + 1) : value;
    if (!isAbsent(key, rest)) exceeding.push([key, rest]);
  }
  return exceeding.length === 0 ? undefined : fromOrderedEntries(exceeding);
}

/** Arguments that start with `__` go into the query string of any route, those of plugins too. */
export function isInternal(name: string, value: unknown): boolean {
  if (name.startsWith('__')) return true;
  const isPlugin = name.startsWith('--') && isContainer(value);
  return isPlugin && Object.entries(value).every(([key, nested]) => isInternal(key, nested));
}

function isCovered(values: RouteValues, coverage: Coverage): boolean {
  for (const key in values) if (coverage.get(key) !== true) return false;
  return true;
}

function isAbsent(name: string, value: unknown): boolean {
  return value === undefined || value === null || (value === '' && (name === '@subpackage' || name === '@format'));
}
