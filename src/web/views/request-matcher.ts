import type { EelHelper } from '../../eel/index.ts';
import type { ViewTarget } from './view-target.ts';

export const MATCHER_METHODS = ['isPackage', 'isSubPackage', 'isController', 'isAction', 'isFormat'];

/** What a `requestFilter` is evaluated against. Each test that holds adds its weight to the tally. */
export class RequestMatcher implements EelHelper {
  readonly #target: ViewTarget | undefined;
  readonly #tally: { weight: number };

  constructor(target: ViewTarget | undefined, tally: { weight: number }) {
    this.#target = target;
    this.#tally = tally;
  }

  isPackage(key: unknown): boolean {
    return this.#test('packageKey', key, 1);
  }

  isSubPackage(key: unknown): boolean {
    return this.#test('subpackageKey', key, 10);
  }

  isController(name: unknown): boolean {
    return this.#test('controllerName', name, 100);
  }

  isAction(name: unknown): boolean {
    return this.#test('actionName', name, 1_000);
  }

  isFormat(format: unknown): boolean {
    return this.#test('format', format, 10_000);
  }

  get mainRequest(): RequestMatcher {
    let main = this.#target;
    while (main?.parent) main = main.parent;
    return this.#moveTo(main, 100_000);
  }

  get parentRequest(): RequestMatcher {
    return this.#moveTo(this.#target?.parent, 1_000_000);
  }

  allowsCallOfMethod(method: string): boolean {
    return MATCHER_METHODS.includes(method);
  }

  #test(property: keyof ViewTarget, expected: unknown, weight: number): boolean {
    const holds = this.#target !== undefined && (this.#target[property] ?? null) === (expected ?? null);
    if (holds) this.#tally.weight += weight;
    return holds;
  }

  #moveTo(target: ViewTarget | undefined, weight: number): RequestMatcher {
    if (target !== undefined) this.#tally.weight += weight;
    return new RequestMatcher(target, this.#tally);
  }
}
