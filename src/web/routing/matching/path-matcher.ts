import { isThenable, type MaybePromise } from '../../../base/async/index.ts';
import type { PartMatch, RouteParameters } from '../parts/route-part.ts';
import { setValueAt, type RouteValues } from '../route-values.ts';
import type { Route, StaticStep } from '../route.ts';

/** Bounds the backtracking over a path that is full of separators. */
const MAX_ATTEMPTS = 1000;

/** Matches one path against one route. Optional sections are tried with their content first, then without. */
export class PathMatcher {
  /** The step and the position at which the attempt that came furthest failed. */
  failedStep = -1;
  failedPosition = -1;
  readonly #captured: unknown[] = [];
  #attempts = 0;

  /** @param path Canonical, and without a slash at either end. */
  constructor(
    private readonly route: Route,
    private readonly path: string,
    private readonly parameters: RouteParameters,
  ) {}

  match(): MaybePromise<RouteValues | undefined> {
    const matched = this.#matchFrom(0, 0);
    if (isThenable(matched)) return matched.then((isMatch) => (isMatch ? this.#values() : undefined));
    return matched ? this.#values() : undefined;
  }

  #matchFrom(index: number, position: number): MaybePromise<boolean> {
    const step = this.route.steps[index];
    if (step === undefined) return position === this.path.length || this.#fail(index, position);
    if (step.kind === 'static') {
      const end = endOfStatic(step, this.path, position);
      return end < 0 ? this.#fail(index, position) : this.#matchFrom(index + 1, end);
    }
    if (++this.#attempts > MAX_ATTEMPTS) return false;
    if (step.kind === 'optional') {
      const present = this.#matchFrom(index + 1, position);
      if (isThenable(present)) return present.then((isMatch) => isMatch || this.#matchFrom(step.end, position));
      return present || this.#matchFrom(step.end, position);
    }
    const matches = step.part.match(this.path, position, this.parameters);
    if (isThenable(matches)) return matches.then((found) => this.#tryEach(found, 0, index, position));
    return this.#tryEach(matches, 0, index, position);
  }

  #tryEach(matches: readonly PartMatch[], next: number, index: number, position: number): MaybePromise<boolean> {
    const match = matches[next];
    this.#captured[index] = match?.value;
    if (match === undefined) return this.#fail(index, position);
    const rest = this.#matchFrom(index + 1, match.end);
    if (isThenable(rest)) return rest.then((isMatch) => isMatch || this.#tryEach(matches, next + 1, index, position));
    return rest || this.#tryEach(matches, next + 1, index, position);
  }

  #fail(index: number, position: number): false {
    if (position > this.failedPosition) {
      this.failedStep = index;
      this.failedPosition = position;
    }
    return false;
  }

  #values(): RouteValues {
    const { defaults, hasNestedDefaults, steps } = this.route;
    // Adding a key to a copy made by spreading takes V8's slow path.
    const values: RouteValues = hasNestedDefaults ? structuredClone(defaults) : Object.assign({}, defaults);
    for (let index = 0; index < this.#captured.length; index++) {
      const step = steps[index]!;
      const value = this.#captured[index];
      if (step.kind === 'dynamic' && value !== undefined) setValueAt(values, step.valuePath, value);
    }
    return values;
  }
}

function endOfStatic({ spellings }: StaticStep, path: string, position: number): number {
  for (const spelling of spellings) {
    // An omitted optional section can leave a slash at either end, and the path has lost those.
    const text = position === 0 && spelling.startsWith('/') ? spelling.slice(1) : spelling;
    if (path.startsWith(text, position)) return position + text.length;
    if (position + text.length === path.length + 1 && `${path}/`.endsWith(text)) return path.length;
  }
  return -1;
}
