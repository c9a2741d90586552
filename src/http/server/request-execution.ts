import { hasErrorCode } from '../../base/errors/index.ts';
import { currentExecution, Execution } from '../../base/execution/index.ts';

/** What an execution takes from its request. */
interface Origin {
  readonly id: string;
  readonly signal: AbortSignal;
  readonly baseUri: string;
  abort(reason: unknown): void;
}

/** The execution that answers a request. */
export class RequestExecution extends Execution {
  /** Whether the application is waiting for more of the body. */
  isReceiving = false;
  /** Ends a request that makes no progress. Each chunk of the body starts it again. */
  deadline: NodeJS.Timeout | undefined = undefined;
  /** Set unless the request succeeds. A refusal is the application's own answer, and a failure gets an error page. */
  outcome: 'refused' | 'failed' | undefined = undefined;

  /** @param hasFallback Whether a host server takes the request back when no route matches. */
  constructor(
    private readonly request: Origin,
    readonly hasFallback: boolean,
    owner: object | undefined,
  ) {
    super(owner);
  }

  override get id(): string {
    return this.request.id;
  }

  override get signal(): AbortSignal {
    return this.request.signal;
  }

  override get baseUri(): string {
    return this.request.baseUri;
  }

  override abort(reason: unknown): void {
    this.request.abort(reason);
  }

  /** Whether an error only says that the client has left, as work that heeds the signal does. */
  isClientGone(error: unknown): boolean {
    const { aborted, reason } = this.signal;
    if (!aborted || this.hasTimedOut) return false;
    if (error === reason || hasErrorCode(error, 'ABORT_ERR')) return true;
    return error instanceof Error && (error.name === 'AbortError' || error.cause === reason);
  }
}

export function currentRequestExecution(): RequestExecution | undefined {
  const execution = currentExecution();
  return execution instanceof RequestExecution ? execution : undefined;
}

/** Notes that the request was not carried out, whatever its status will be. */
export function noteRefusal(): void {
  const execution = currentRequestExecution();
  if (execution) execution.outcome ??= 'refused';
}

/** Whether the application is mounted in a server that takes back what no route matches. */
export function hasFallback(): boolean {
  return currentRequestExecution()?.hasFallback === true;
}

/** Whether the request is meant for the server in which the application is mounted. Ask it after routing. */
export function isForHostServer(request: { readonly routeValues: unknown }): boolean {
  return request.routeValues === undefined && hasFallback();
}
