import { channel } from 'node:diagnostics_channel';
import { MillraceError } from '../../base/errors/index.ts';
import { andThen, attempt, forEachInTurn, whenSettled, type MaybePromise } from '../../base/async/index.ts';
import { runInExecution } from '../../base/execution/index.ts';
import { bodyStalled } from '../bodies/body-reader.ts';
import { httpError } from '../errors.ts';
import { currentHttpRequest, type HttpRequest } from '../messages/http-request.ts';
import { HttpResponse, isStreamed } from '../messages/http-response.ts';
import type { RequestHandler, ResponseFinisher } from '../middleware/middleware.ts';
import { isForHostServer, RequestExecution } from './request-execution.ts';

/** What the diagnostics channel `millrace:request` gets for each request, once its response is ready. */
export interface RequestEvent {
  readonly request: HttpRequest;
  readonly response: HttpResponse;
  /** In milliseconds. */
  readonly duration: number;
  /** What was thrown, if the response is an error page. */
  readonly error: unknown;
}

/** The way back to the client. */
export interface Responder {
  /** Gives a promise for a streamed body, which settles when the stream has ended. */
  send(response: HttpResponse): MaybePromise<void>;
  /** Hands a request that no route matches back to the host server. */
  readonly fallBack?: (() => void) | undefined;
}

export interface ProcessorOptions {
  readonly handle: RequestHandler;
  readonly renderError: (error: unknown, request: HttpRequest) => MaybePromise<HttpResponse>;
  /** Each response passes these last, an error page too. */
  readonly finishers?: readonly ResponseFinisher[];
  /** Logs a fault that no error page can show. */
  readonly report: (error: unknown) => void;
  /** In milliseconds, 0 for none. */
  readonly timeout: number;
  readonly owner?: object;
}

/** nginx's status. Only the diagnostics channel gets to see it. */
const CLIENT_CLOSED_REQUEST = 499;

const requestChannel = channel('millrace:request');

/** Takes each request through the middleware chain in an execution of its own. It never throws or rejects. */
export class RequestProcessor {
  constructor(private readonly options: ProcessorOptions) {}

  process(request: HttpRequest, responder: Responder): MaybePromise<void> {
    const execution = new RequestExecution(request, responder.fallBack !== undefined, this.options.owner);
    let response: HttpResponse | undefined;
    let isSent = false;
    const answer = (): MaybePromise<void> =>
      andThen(this.#respond(request, execution), (result) => {
        response = result;
        if (result && result.status >= 400) execution.outcome ??= 'refused';
        // A stream may still need the execution. Any other response leaves once that has ended.
        isSent = isStreamed(result?.body);
        if (isSent) return responder.send(result!);
      });
    const { report } = this.options;
    const finish = (): MaybePromise<void> => {
      if (!isSent) return attempt(() => (response ? responder.send(response) : responder.fallBack!()), report);
    };
    return whenSettled(
      () => runInExecution(answer, execution),
      finish,
      (error) => {
        if (!execution.isClientGone(error)) report(error);
        return finish();
      },
    );
  }

  /** Undefined when the request goes back to the host server. */
  #respond(request: HttpRequest, execution: RequestExecution): MaybePromise<HttpResponse | undefined> {
    currentHttpRequest.set(request);
    const startedAt = requestChannel.hasSubscribers ? performance.now() : undefined;
    let failure: unknown;
    const answered = attempt<HttpResponse | undefined>(
      () => {
        const result = this.options.handle(request);
        return result instanceof HttpResponse ? checked(result) : this.#inTime(Promise.resolve(result), execution);
      },
      (error) => {
        execution.outcome = 'failed';
        failure = error;
        if (execution.isClientGone(error)) return new HttpResponse(undefined, { status: CLIENT_CLOSED_REQUEST });
        return this.#recover(error, request);
      },
    );
    const outcome = this.options.finishers?.length
      ? andThen(answered, (response) => response && this.#finish(response, request))
      : answered;
    if (startedAt === undefined) return outcome;
    return andThen(outcome, (response) => {
      const duration = performance.now() - startedAt;
      if (response) requestChannel.publish({ request, response, duration, error: failure } satisfies RequestEvent);
      return response;
    });
  }

  /** The request's changes are stored by now, so a fault here is logged and does not turn the answer into an error. */
  #finish(response: HttpResponse, request: HttpRequest): MaybePromise<HttpResponse> {
    const { finishers = [], report } = this.options;
    const done = forEachInTurn(finishers, (each) => attempt(() => each.finishResponse(response, request), report));
    return andThen(done, () => response);
  }

  #inTime(pending: Promise<unknown>, execution: RequestExecution): Promise<HttpResponse> {
    const { timeout } = this.options;
    if (timeout === 0) return pending.then(checked);
    return new Promise((resolve, reject) => {
      execution.deadline = setTimeout(() => {
        const error = execution.isReceiving ? bodyStalled() : timedOut(timeout);
        execution.timeOut(error);
        reject(error);
      }, timeout);
      const settle = <T>(end: (value: T) => void, value: T): void => {
        clearTimeout(execution.deadline);
        execution.deadline = undefined;
        end(value);
      };
      pending.then(checked).then(
        (response) => settle(resolve, response),
        (error: unknown) => settle(reject, error),
      );
    });
  }

  #recover(error: unknown, request: HttpRequest): MaybePromise<HttpResponse | undefined> {
    const isNotFound = error instanceof MillraceError && error.status === 404;
    if (isNotFound && isForHostServer(request)) return undefined;
    return attempt(
      () => this.options.renderError(error, request),
      (renderingError) => {
        this.options.report(renderingError);
        return new HttpResponse('Internal Server Error', { status: 500, headers: { 'content-type': 'text/plain' } });
      },
    );
  }
}

function checked(response: unknown): HttpResponse {
  if (!(response instanceof HttpResponse)) {
    throw httpError('HTTP_MIDDLEWARE_INVALID', 'A middleware returned something other than an HttpResponse.', {
      hint: 'Return the result of next(request), or a new HttpResponse.',
    });
  }
  const { status } = response;
  if (Number.isInteger(status) && status >= 200 && status <= 599) return response;
  throw httpError('HTTP_HEADER_INVALID', `A response cannot have the status ${status}.`);
}

function timedOut(milliseconds: number): MillraceError {
  return httpError('HTTP_TIMEOUT', `The request was not answered within ${milliseconds / 1000} seconds.`, {
    hint: 'Look for a promise that never settles, or raise the setting Neos.Flow.http.timeout.',
  });
}
