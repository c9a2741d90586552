import { isThenable, whenSettled, type MaybePromise } from '../../base/async/index.ts';
import { ExecutionSlot, finishUnawaitedCalls, isInExecution } from '../../base/execution/index.ts';
import type { HttpRequest, HttpResponse, Middleware, RequestHandler } from '../../http/index.ts';
import type { PersistenceManager } from './persistence-manager.ts';

const writesOnlyAllowed = new ExecutionSlot<boolean>('A form that is shown again');

/** From here on the request writes only what a safe one would, as when a failed form is shown again. */
export function writeOnlyAllowedObjects(): void {
  if (isInExecution()) writesOnlyAllowed.set(true);
}

/** Writes the request's changes before its response is sent, and none if anything further in threw. */
export class PersistenceMiddleware implements Middleware {
  constructor(
    private readonly persistenceManager: PersistenceManager,
    private readonly warn: (message: string) => void,
    /** Whether to look for changes that were not passed to `update`, which takes a pass over all that was read. */
    private readonly looksForUnwritten: boolean,
  ) {}

  /** So that a middleware further out cannot write the changes by accident. */
  readonly #abandon = (error: unknown): never => {
    this.persistenceManager.abandon();
    throw error;
  };

  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    this.persistenceManager.expectCommit();
    return whenSettled(
      () => next(request),
      (response) => this.#write(request, response),
      this.#abandon,
    );
  }

  #write(request: HttpRequest, response: HttpResponse): MaybePromise<HttpResponse> {
    const calling = finishUnawaitedCalls();
    if (calling) return calling.then(() => this.#write(request, response), this.#abandon);
    const isRestricted = request.isSafe || writesOnlyAllowed.get();
    const refused = isRestricted ? this.persistenceManager.discardDisallowed() : undefined;
    const advice = request.isSafe ? 'Use POST, or allowObject().' : 'Its form failed. To write it, use allowObject().';
    if (refused?.length) this.#warnAbout(request, refused, advice);
    const writing = this.persistenceManager.flush();
    if (!isThenable(writing)) return this.#finish(request, response);
    return writing.then(() => this.#finish(request, response), this.#abandon);
  }

  #finish(request: HttpRequest, response: HttpResponse): HttpResponse {
    this.persistenceManager.endCommitting();
    const isChecked = this.looksForUnwritten && !request.isSafe && response.status < 400;
    const unwritten = isChecked ? this.persistenceManager.unwrittenChanges() : undefined;
    if (unwritten?.length) this.#warnAbout(request, unwritten, 'Pass it to update(), or else to discard().');
    return response;
  }

  #warnAbout(request: HttpRequest, objectNames: readonly string[], advice: string): void {
    const names = [...new Set(objectNames)].join(', ');
    this.warn(`A ${request.method} request changed ${names}, which was not written. ${advice}`);
  }
}
