import { randomUUID } from 'node:crypto';
import { andThen, isThenable, type MaybePromise } from '../../base/async/index.ts';
import { ExecutionSlot } from '../../base/execution/index.ts';
import { sprintf } from '../../php/index.ts';
import type { HttpRequest, HttpResponse, Middleware, RequestHandler } from '../../http/index.ts';
import type { Session } from '../session/index.ts';

export type FlashSeverity = 'OK' | 'Notice' | 'Warning' | 'Error';

export interface FlashMessageOptions {
  readonly title?: string | undefined;
  /** Defaults to `OK`. */
  readonly severity?: FlashSeverity | undefined;
  /** For a template that translates the message. */
  readonly code?: number | string | undefined;
  readonly arguments?: readonly (string | number | boolean)[] | undefined;
}

/** In a template, `{flashMessage}` gives the text. */
export interface FlashMessage {
  readonly message: string;
  readonly title: string;
  readonly severity: FlashSeverity;
  readonly code: number | string | undefined;
  readonly arguments: readonly (string | number | boolean)[];
}

interface Entry {
  readonly id: string;
  readonly content: FlashMessage;
  readonly isTransient?: true;
}

const SESSION_KEY = 'Neos_Flow_FlashMessages';
/** A client that never shows its messages must not grow its session without end. */
const MAX_STORED = 100;

/** Messages for the next page that the visitor sees. One that the same request shows never starts a session. */
export class FlashMessageContainer {
  readonly #added = new ExecutionSlot<Entry[]>('A flash message');
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
  }

  /** `%s` and the other placeholders of `f:format.printf` take the arguments. */
  add(message: string, { title = '', severity = 'OK', code, arguments: values = [] }: FlashMessageOptions = {}): void {
    this.#session.reportIfEnded('A flash message');
    const content = {
      message: values.length > 0 ? sprintf(message, values) : message,
      title,
      severity,
      code,
      arguments: values,
    };
    this.#added.getOrCreate(() => []).push({ id: randomUUID(), content });
  }

  /** @internal A message about the page that this request renders. On a later page it would be untrue. */
  addTransientError(message: string): void {
    const content = { message, title: '', severity: 'Error', code: undefined, arguments: [] } as const;
    this.#added.getOrCreate(() => []).push({ id: randomUUID(), content, isTransient: true });
  }

  /** Takes the messages out, all of them or those of one severity. */
  flush(severity?: string): MaybePromise<FlashMessage[]> {
    const stored = this.#session.isAvailable ? this.#session.get<Entry[]>(SESSION_KEY) : undefined;
    return isThenable(stored) ? this.#takeWhenRead(stored, severity) : this.#take(stored, severity);
  }

  async #takeWhenRead(reading: Promise<Entry[] | undefined>, severity: string | undefined): Promise<FlashMessage[]> {
    return this.#take(await reading, severity);
  }

  #take(stored: readonly Entry[] = [], severity: string | undefined): FlashMessage[] {
    const isWanted = ({ content }: Entry): boolean =>
      !severity || content.severity.toLowerCase() === severity.toLowerCase();
    const taken = stored.filter(isWanted);
    const isKept = (entry: Entry): boolean => !taken.some(({ id }) => id === entry.id);
    if (taken.length > 0) this.#session.update<Entry[]>(SESSION_KEY, (entries = []) => entries.filter(isKept));
    const fresh = this.#added.get() ?? [];
    if (fresh.length > 0) this.#added.set(fresh.filter((entry) => !isWanted(entry)));
    const shown = [...taken, ...fresh.filter(isWanted)];
    return shown.map(({ content }) => ({ ...content, toString: () => content.message }));
  }

  /** @internal Moves the messages that this request has not shown into the session. */
  keep(): void {
    const fresh = this.#added.get()?.filter(({ isTransient }) => !isTransient);
    if (!fresh?.length) return;
    this.#added.set(undefined);
    // The request's changes are written by now, so a message that finds no room must not fail it.
    this.#session.offer<Entry[]>(SESSION_KEY, (entries = []) => [...entries, ...fresh].slice(-MAX_STORED));
  }
}

/** A request that fails keeps none of its messages: "Saved" would be untrue. */
export class FlashMessageMiddleware implements Middleware {
  readonly #keep: (response: HttpResponse) => HttpResponse;

  constructor(container: FlashMessageContainer) {
    this.#keep = (response) => {
      container.keep();
      return response;
    };
  }

  process(request: HttpRequest, next: RequestHandler): MaybePromise<HttpResponse> {
    return andThen(next(request), this.#keep);
  }
}
