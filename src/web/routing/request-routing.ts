import { isDeepStrictEqual } from 'node:util';
import { isThenable, type MaybePromise } from '../../base/async/index.ts';
import { ExecutionSlot } from '../../base/execution/index.ts';
import type { HttpRequest } from '../../http/index.ts';
import { routingError } from './errors.ts';
import type { RoutedEntities } from './identity/routed-entities.ts';
import { mayNameTarget } from './matching/appended-target.ts';
import type { RouteValues } from './route-values.ts';
import type { Router } from './router.ts';

/** A route that was found by an entity which the visitor may turn out not to see. */
interface Provisional {
  readonly values: RouteValues | undefined;
  outcome?: 'confirmed' | 'rerouted';
}

/**
 * Gives a request its route. Routing comes before authentication, so a route with an entity is confirmed later. If the
 * entity is hidden, the request is routed again as if there were none, and nothing tells the two apart.
 */
export class RequestRouting {
  readonly #provisional = new ExecutionSlot<Provisional>('A provisional route');

  constructor(
    private readonly router: Router,
    private readonly entities: RoutedEntities,
  ) {}

  get isProvisional(): boolean {
    return this.#provisional.get() !== undefined;
  }

  /** Sets `request.routeValues`, or throws a 405 if there is a route for another method only. */
  route(request: HttpRequest): Promise<void> | undefined {
    const values = this.#match(request);
    if (values === undefined || isThenable(values)) return this.#routeWhenMatched(request, values);
    request.routeValues = values;
    return undefined;
  }

  /** For the moment when the visitor is known. It throws if the request has got another route, or none. */
  confirm(request: HttpRequest): Promise<void> | undefined {
    const provisional = this.#provisional.get();
    return provisional && !provisional.outcome ? this.#confirm(request, provisional) : undefined;
  }

  /** Runs the guards and what follows them. If the route changes on the way, they start over and judge the new one. */
  async repeatIfRerouted<T>(handle: () => MaybePromise<T>): Promise<T> {
    const isRerouted = (): boolean => this.#provisional.get()?.outcome === 'rerouted';
    try {
      const result = await handle();
      if (!isRerouted()) return result;
    } catch (error) {
      if (!isRerouted()) throw error;
    }
    return handle();
  }

  #match(request: HttpRequest): MaybePromise<RouteValues | undefined> {
    return this.router.match(request, mayNameTarget(request.queryString) ? request.query : undefined);
  }

  async #routeWhenMatched(request: HttpRequest, matching: MaybePromise<RouteValues | undefined>): Promise<void> {
    const values = await matching;
    if (values) request.routeValues = values;
    const otherMethods = values ? [] : await this.router.otherMethodsFor(request);
    if (this.entities.hasUnchecked) this.#provisional.set({ values });
    else refuseOtherMethods(request, otherMethods);
  }

  async #confirm(request: HttpRequest, provisional: Provisional): Promise<void> {
    provisional.outcome = 'confirmed';
    const isAnyHidden = await this.entities.findHidden();
    const values = isAnyHidden ? await this.#amongVisible(() => this.#match(request)) : provisional.values;
    if (!values) refuseOtherMethods(request, await this.#amongVisible(() => this.router.otherMethodsFor(request)));
    if (isDeepStrictEqual(values, provisional.values)) return;
    request.routeValues = values;
    provisional.outcome = 'rerouted';
    throw routingError('ROUTE_WITHDRAWN', 'There is nothing at this address.');
  }

  async #amongVisible<T>(match: () => MaybePromise<T>): Promise<T> {
    for (;;) {
      const result = await match();
      if (!(await this.entities.findHidden())) return result;
    }
  }
}

/** For a request that no route matches: throws a 405 if some would under another method. */
export async function refuseWrongMethod(router: Router, request: HttpRequest): Promise<void> {
  refuseOtherMethods(request, await router.otherMethodsFor(request));
}

function refuseOtherMethods(request: HttpRequest, allow: readonly string[]): void {
  if (allow.length === 0) return;
  const reason = `The method ${request.method} is not allowed here. Use ${allow.join(', ')}.`;
  throw Object.assign(routingError('ROUTE_METHOD_NOT_ALLOWED', reason), { allow });
}
