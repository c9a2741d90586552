import { MillraceError } from '../../base/errors/index.ts';
import { andThen, type MaybePromise } from '../../base/async/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import { currentExecution, ExecutionSlot, lateWrite } from '../../base/execution/index.ts';
import type { HttpRequest } from '../../http/index.ts';
import { sessionError } from './errors.ts';
import type { SessionCookies } from './session-cookies.ts';
import { SessionState } from './session-state.ts';
import type { LiveSession, SessionStore } from './session-store.ts';
import type { SessionValues } from './session-values.ts';

/** All that a request costs until it uses its session. */
export interface SessionVisit {
  readonly request: HttpRequest;
  readonly beganAt: number;
  state: SessionState | undefined;
  /** What goes into cookies of its own. Undefined removes one. */
  notes: Map<string, string | undefined> | undefined;
  isPersonal: boolean;
  isOver: boolean;
}

/** The session of the current request. Reading loads it, writing starts it, and it is saved before the response. */
export class Session {
  readonly #visits = new ExecutionSlot<SessionVisit>('The session');
  readonly #store: SessionStore;
  readonly #values: SessionValues;
  readonly #cookies: SessionCookies;
  readonly #report: (error: MillraceError) => void;

  /** @internal */
  constructor(
    store: SessionStore,
    values: SessionValues,
    cookies: SessionCookies,
    report: (error: MillraceError) => void,
  ) {
    this.#store = store;
    this.#values = values;
    this.#cookies = cookies;
    this.#report = report;
  }

  /** Whether it can be changed: not in a command, and not once the response has left. */
  get isAvailable(): boolean {
    return this.#visits.get()?.isOver === false && !currentExecution()!.hasEnded;
  }

  isStarted(): MaybePromise<boolean> {
    return this.#readable()?.isStarted() ?? false;
  }

  /** A copy of the stored value: pass it to `set` after changing it. Only the first read of a request waits. */
  get<T = unknown>(key: string): MaybePromise<T | undefined> {
    return this.#readable()?.get(key) as MaybePromise<T | undefined>;
  }

  has(key: string): MaybePromise<boolean> {
    return andThen(this.get(key), (value) => value !== undefined);
  }

  set(key: string, value: unknown): void {
    this.#writable().set(key, value);
  }

  /** Changes the value that is stored when the request ends, so no parallel change is lost. `change` may run again. */
  update<T>(key: string, change: (value: T | undefined) => T | undefined): void {
    this.#writable().update(key, change as (value: unknown) => unknown);
  }

  remove(key: string): void {
    this.#writable().set(key, undefined);
  }

  /** Moves the session to a new id when the request ends. Call it whenever the visitor gains rights. */
  renewId(): void {
    this.#writable().renewId();
  }

  /** Ends the session at once. What the request writes afterwards starts a new one. */
  destroy(): MaybePromise<void> {
    return (this.canBeDestroyed ? this.#stateOf(this.#visits.get()!) : this.#writable()).destroy();
  }

  addTag(tag: string): void {
    this.#writable().setTag(tag, true);
  }

  removeTag(tag: string): void {
    this.#writable().setTag(tag, false);
  }

  /** Ends every session with this tag, whoever it belongs to, and returns how many there were. */
  destroyByTag(tag: string): Promise<number> {
    return this.#store.destroyByTag(tag);
  }

  /** @internal Like `destroyByTag`, for those that `isMeant` chooses, and never the current one. */
  destroyOthers(tag: string, isMeant: (session: LiveSession) => boolean): Promise<number> {
    return (this.#readable() ?? this.#store).destroyOthers(tag, isMeant);
  }

  /** @internal Like `update`, for what is not worth failing a request if an anonymous visitor has no room for it. */
  offer<T>(key: string, change: (value: T | undefined) => T | undefined): void {
    this.#writable().offer(key, change as (value: unknown) => unknown);
  }

  /** @internal A short text that the browser keeps, so that it starts no session. The visitor can forge it. */
  getNote(key: string): string | undefined {
    const visit = this.#visits.get();
    return visit?.notes?.has(key) ? visit.notes.get(key) : visit && this.#cookies.noteIn(visit.request, key);
  }

  /** @internal */
  setNote(key: string, text: string | undefined): void {
    const visit = this.#visits.get();
    if (visit && text !== this.getNote(key)) (visit.notes ??= new Map()).set(key, text);
  }

  /** @internal Keeps the response from shared caches, though it may use no session. */
  markAsPersonal(): void {
    const visit = this.#visits.get();
    if (visit) visit.isPersonal = true;
  }

  /** @internal Unlike the other changes, it needs no response, and so works in an action that has timed out. */
  get canBeDestroyed(): boolean {
    return this.#visits.get()?.isOver === false;
  }

  /** @internal For what is meant to be saved with the session. */
  reportIfEnded(what: string): void {
    if (currentExecution()?.hasEnded) this.#report(lateWrite(what));
  }

  /** @internal */
  beginVisit(request: HttpRequest): SessionVisit {
    const beganAt = request.headers.cookie === undefined ? 0 : Date.now();
    const visit: SessionVisit = {
      request,
      beganAt,
      state: undefined,
      notes: undefined,
      isPersonal: false,
      isOver: false,
    };
    this.#visits.set(visit);
    return visit;
  }

  /** @internal Undefined if there is no session to read. */
  loadObjects(): Promise<void> | undefined {
    const state = this.#readable();
    return state === undefined || state.isAbsent ? undefined : state.loadObjects();
  }

  /** @internal Gives a session-scoped object its stored fields, and saves those that change. */
  attach(objectName: string, instance: object, stateOf: () => Dictionary): void {
    const visit = this.#visits.get();
    if (visit) this.#stateOf(visit).attach(objectName, instance, stateOf);
  }

  #readable(): SessionState | undefined {
    const visit = this.#visits.get();
    if (visit === undefined) return undefined;
    return visit.request.headers.cookie === undefined ? visit.state : this.#stateOf(visit);
  }

  #writable(): SessionState {
    const visit = this.#visits.get();
    this.reportIfEnded('A change of the session');
    if (visit && !visit.isOver) return this.#stateOf(visit);
    throw sessionError('SESSION_UNAVAILABLE', 'The session can only be changed while an HTTP request is answered.', {
      hint: 'Commands, streamed bodies and middleware before "session" have none. Ask session.isAvailable first.',
    });
  }

  #stateOf(visit: SessionVisit): SessionState {
    if (visit.state) return visit.state;
    const ids = this.#cookies.idsIn(visit.request);
    return (visit.state = new SessionState(this.#store, this.#values, ids, visit.beganAt));
  }
}
