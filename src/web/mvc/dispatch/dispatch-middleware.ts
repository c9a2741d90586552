import { isThenable, type MaybePromise } from '../../../base/async/index.ts';
import { currentExecution } from '../../../base/execution/index.ts';
import type { HttpRequest, HttpResponse, Middleware } from '../../../http/index.ts';
import { mainRequestOf } from '../actions/main-request.ts';
import type { Formats } from '../formats.ts';
import type { Dispatcher } from './dispatcher.ts';

/** The end of the chain: calls the action that the route names. */
export class DispatchMiddleware implements Middleware {
  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly formats: Formats,
  ) {}

  process(httpRequest: HttpRequest): MaybePromise<HttpResponse> {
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
