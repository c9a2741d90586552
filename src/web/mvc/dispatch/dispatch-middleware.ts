import { isThenable, type MaybePromise } from '../../../base/async/index.ts';
import { currentExecution } from '../../../base/execution/index.ts';
import type { HttpRequest, HttpResponse, Middleware } from '../../../http/index.ts';
import type { RequestRouting } from '../../routing/index.ts';
import { mainRequestOf } from '../actions/main-request.ts';
import type { Formats } from '../formats.ts';
import type { Dispatcher } from './dispatcher.ts';

/** The end of the chain: calls the action that the route names. */
export class DispatchMiddleware implements Middleware {
  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly formats: Formats,
    private readonly routing: RequestRouting,
  ) {}

  process(httpRequest: HttpRequest): MaybePromise<HttpResponse> {
    // Not earlier, since any middleware may set what the policy goes by, such as the tenant.
    const confirming = this.routing.confirm(httpRequest);
    return confirming ? confirming.then(() => this.#dispatch(httpRequest)) : this.#dispatch(httpRequest);
  }

  #dispatch(httpRequest: HttpRequest): MaybePromise<HttpResponse> {
    refuseIfTimedOut();
    const request = mainRequestOf(httpRequest, this.formats);
    const response = this.dispatcher.dispatch(request);
    if (!isThenable(response)) return response;
    return response.then((result) => {
      refuseIfTimedOut();
      return result;
    });
  }
}

/** The client was told that the request failed, so nothing of it may be saved. */
function refuseIfTimedOut(): void {
  const execution = currentExecution();
  if (execution?.hasTimedOut) throw execution.signal.reason;
}
