import { isDeepStrictEqual } from 'node:util';
import { andThen, forEachInTurn, type MaybePromise } from '../../base/async/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import { isQuotaRefusal } from './anonymous-quota.ts';
import { sessionError } from './errors.ts';
import { isLive, type LiveSession, type SessionRecord, type SessionStore } from './session-store.ts';
import type { FoundEntities, SessionValues } from './session-values.ts';

/** A value that replaces the stored one, or else a change to it. Later changes are folded in. */
interface Change {
  readonly needsStored: boolean;
  readonly apply: (stored: unknown) => unknown;
}

const OBJECT_PREFIX = '\0object:';
const EMPTY: LiveSession = { values: new Map(), tags: [], touchedAt: 0 };

/**
 * One request's view of its session: what it read, and the changes it made. Only the changes are written,
 * onto whatever is stored by then, so requests that run side by side don't undo each other.
 */
export class SessionState {
  readonly #changes = new Map<string, Change>();
  /** Changes that are left out if the session has no room for them. */
  readonly #offers = new Map<string, Change['apply']>();
  readonly #tags = new Map<string, boolean>();
  readonly #objects = new Map<string, { takeSnapshot: () => Dictionary; snapshot: Dictionary }>();
  readonly #entities: FoundEntities = new Map();
  #id: string | undefined;
  #record: SessionRecord | undefined;
  #loading: Promise<void> | undefined;
  #isLoaded: boolean;
  #objectFailure: unknown;
  #wantsSession = false;
  #wantsNewId = false;
  #wasDestroyed = false;

  constructor(
    private readonly store: SessionStore,
    private readonly values: SessionValues,
    private readonly sentIds: readonly string[],
    private readonly requestBeganAt: number,
  ) {
    this.#id = sentIds[0];
    this.#isLoaded = this.#id === undefined;
  }

  get wantsNewId(): boolean {
    return this.#wantsNewId;
  }

  /** Whether the request has neither sent a session nor begun one. */
  get isAbsent(): boolean {
    return this.#id === undefined && !this.isPersonal;
  }

  /** Whether the response may depend on who asked. */
  get isPersonal(): boolean {
    return isLive(this.#record) || this.#needsSession || this.#wasDestroyed;
  }

  isStarted(): MaybePromise<boolean> {
    return this.#needsSession || andThen(this.#load(), () => isLive(this.#record));
  }

  /** Waits only where the store or the database makes it: a getter may read the session without `await`. */
  get(key: string): MaybePromise<unknown> {
    const change = this.#changes.get(key);
    if (change && !change.needsStored) return change.apply(undefined);
    return andThen(this.#load(), () => {
      const stored = this.#session.values.get(key);
      return andThen(this.values.findEntities(stored, this.#entities), () => this.#valueOf(key, stored));
    });
  }

  set(key: string, value: unknown): void {
    this.#changes.set(key, { needsStored: false, apply: () => value });
    this.#wantsSession ||= value !== undefined;
  }

  update(key: string, change: (value: unknown) => unknown): void {
    const earlier = this.#changes.get(key);
    if (earlier && !earlier.needsStored) return this.set(key, change(earlier.apply(undefined)));
    this.#changes.set(key, { needsStored: true, apply: (stored) => change(earlier ? earlier.apply(stored) : stored) });
    this.#wantsSession = true;
  }

  offer(key: string, change: (value: unknown) => unknown): void {
    const earlier = this.#offers.get(key);
    this.#offers.set(key, (value) => change(earlier ? earlier(value) : value));
  }

  setTag(tag: string, isSet: boolean): void {
    this.#tags.set(tag, isSet);
    this.#wantsSession ||= isSet;
  }

  renewId(): void {
    this.#wantsNewId = this.#wantsSession = true;
  }

  /** Whatever this request writes afterwards goes to a new session. */
  destroy(): MaybePromise<void> {
    const ids = this.#wasDestroyed ? [] : this.sentIds;
    for (const map of [this.#changes, this.#offers, this.#tags, this.#objects]) map.clear();
    this.#id = this.#record = this.#objectFailure = undefined;
    this.#wantsSession = this.#wantsNewId = false;
    this.#isLoaded = this.#wasDestroyed = true;
    return forEachInTurn(ids, (id) => this.store.destroy(id));
  }

  async destroyOthers(tag: string, isMeant: (session: LiveSession) => boolean): Promise<number> {
    await this.#load();
    return this.store.destroyOthers(tag, isMeant, this.#id);
  }

  /** Session-scoped objects are used synchronously, so they are read ahead. A failure waits for the first use. */
  async loadObjects(): Promise<void> {
    try {
      await this.#load();
      const states = [...this.#session.values].filter(([key]) => key.startsWith(OBJECT_PREFIX));
      await this.values.findEntities(states, this.#entities);
    } catch (error) {
      this.#objectFailure = error;
    }
  }

  attach(objectName: string, instance: object, stateOf: () => Dictionary): void {
    const key = OBJECT_PREFIX + objectName;
    if (this.#objectFailure) throw this.#objectFailure;
    if (!this.#isLoaded)
      throw sessionError('SESSION_NOT_LOADED', `${objectName} is needed before its session is read.`);
    Object.assign(instance, this.#valueOf(key, this.#session.values.get(key)));
    const takeSnapshot = (): Dictionary => this.values.pack(stateOf()) as Dictionary;
    this.#objects.set(key, { takeSnapshot, snapshot: takeSnapshot() });
  }

  /** Writes what changed. Gives the id for a new cookie, null if the cookie has to go, or undefined to leave it. */
  async save(): Promise<string | null | undefined> {
    const hasChanges = this.#id !== undefined && this.#changes.size + this.#tags.size > 0;
    if (this.#needsSession || hasChanges) return this.#write().catch((error) => this.#saveWithoutOffers(error));
    if (this.#wasDestroyed) return null;
    if (!isLive(this.#record) || !this.store.needsTouch(this.#record)) return undefined;
    // The response is complete without the touch, and the next request tries again.
    return this.#write().catch(() => undefined);
  }

  async #write(): Promise<string | undefined> {
    await this.#load();
    const record = this.#record;
    const apply = (session: LiveSession): LiveSession => this.#applyTo(session);
    if (isLive(record)) {
      return this.#wantsNewId ? this.store.renew(this.#id!, apply) : void (await this.store.change(this.#id!, apply));
    }
    const isLate = record !== undefined && this.requestBeganAt <= record.closedUntil;
    if (isLate || !this.#needsSession) return undefined;
    return this.#wantsNewId ? this.store.create(apply(EMPTY)) : this.store.createAnonymous(apply(EMPTY));
  }

  #saveWithoutOffers(error: unknown): Promise<string | null | undefined> {
    if (!isQuotaRefusal(error) || this.#offers.size === 0) throw error;
    this.#offers.clear();
    return this.save();
  }

  get #needsSession(): boolean {
    return this.#wantsSession || this.#offers.size > 0;
  }

  get #session(): LiveSession {
    return isLive(this.#record) ? this.#record : EMPTY;
  }

  #load(): MaybePromise<void> {
    if (this.#isLoaded) return undefined;
    return (this.#loading ??= forEachInTurn(this.sentIds, (id) => this.#tryId(id)) as Promise<void> | undefined);
  }

  /** The first id counts, unless only a later one has a session. */
  #tryId(id: string): MaybePromise<void> {
    if (this.#isLoaded) return undefined;
    return andThen(this.store.read(id), (record) => {
      if (!this.#wasDestroyed && (id === this.#id || isLive(record))) [this.#id, this.#record] = [id, record];
      this.#isLoaded ||= isLive(record) || id === this.sentIds.at(-1);
    });
  }

  #valueOf(key: string, stored: unknown): unknown {
    const value = this.values.unpack(stored, this.#entities);
    const change = this.#changes.get(key);
    const changed = change ? change.apply(value) : value;
    const offer = this.#offers.get(key);
    return offer ? offer(changed) : changed;
  }

  #applyTo(session: LiveSession): LiveSession {
    const values = new Map(session.values);
    for (const key of new Set([...this.#changes.keys(), ...this.#offers.keys()])) {
      const value = this.#valueOf(key, values.get(key));
      if (value === undefined) values.delete(key);
      else values.set(key, this.values.pack(value));
    }
    const tags = [...new Set([...session.tags, ...this.#tags.keys()])].filter((tag) => this.#tags.get(tag) ?? true);
    return { values, tags, touchedAt: Date.now() };
  }

  /** Turns what has changed in the session-scoped objects into changes of the session. */
  collectObjectChanges(): void {
    for (const [key, { takeSnapshot, snapshot }] of this.#objects) {
      const current = takeSnapshot();
      const names = Object.keys({ ...snapshot, ...current }).filter(
        (name) => !isDeepStrictEqual(current[name], snapshot[name]),
      );
      const changed = Object.fromEntries(names.map((name) => [name, current[name]]));
      if (names.length > 0) this.update(key, (stored) => ({ ...(stored as Dictionary | undefined), ...changed }));
    }
  }
}
