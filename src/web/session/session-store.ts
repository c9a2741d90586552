import { createHash, randomBytes } from 'node:crypto';
import type { MaybePromise } from '../../base/async/index.ts';
import type { Cache, CacheEntryOptions } from '../../data/cache/index.ts';

export interface LiveSession {
  readonly values: ReadonlyMap<string, unknown>;
  readonly tags: readonly string[];
  readonly touchedAt: number;
}

/** What is left of a destroyed or renewed session. Requests that began up to `closedUntil` may not start another. */
export interface EndedSession {
  readonly closedUntil: number;
}

export type SessionRecord = LiveSession | EndedSession;

const ID_FORMAT = /^[\w-]{43}$/;
const ENDED_LIFETIME = 600;
/** For this long, requests may arrive that the browser sent before it got the new cookie. They must not replace it. */
const RENEWAL_GRACE = 5000;

export const isLive = (record: SessionRecord | undefined): record is LiveSession =>
  record !== undefined && 'values' in record;

export const isSessionId = (text: string | undefined): text is string => text !== undefined && ID_FORMAT.test(text);

/** Whoever can read the store learns no session id. */
const identifierOf = (id: string): string => createHash('sha256').update(id).digest('hex');

/** Keeps each session as one cache entry, which is only ever changed atomically. */
export class SessionStore {
  /** @param inactivityTimeout In seconds, or 0 for none. */
  constructor(
    private readonly cache: () => Cache<SessionRecord>,
    private readonly inactivityTimeout: number,
  ) {}

  read(id: string): MaybePromise<SessionRecord | undefined> {
    return this.cache().get(identifierOf(id));
  }

  /** Stores a session under a new id, and returns that. */
  async create(session: LiveSession): Promise<string> {
    const id = randomBytes(32).toString('base64url');
    await this.cache().set(identifierOf(id), session, this.#optionsFor(session));
    return id;
  }

  /** Does nothing if the session has ended. */
  async change(id: string, change: (session: LiveSession) => LiveSession): Promise<void> {
    await this.#replace(id, change);
  }

  /** Gives the new id, or undefined if the session has ended. */
  async renew(id: string, change: (session: LiveSession) => LiveSession): Promise<string | undefined> {
    let renewed: LiveSession | undefined;
    const hasEnded = await this.#replace(id, (session) => {
      renewed = change(session);
      return { closedUntil: Date.now() + RENEWAL_GRACE };
    });
    return hasEnded ? this.create(renewed!) : undefined;
  }

  async destroy(id: string): Promise<void> {
    await this.#replace(id, () => ({ closedUntil: Date.now() }));
  }

  destroyByTag(tag: string): Promise<number> {
    return this.cache().flushByTag(tag);
  }

  /** Reading a session keeps it alive, but writes to the store only now and then. */
  needsTouch({ touchedAt }: LiveSession): boolean {
    return this.inactivityTimeout > 0 && Date.now() - touchedAt >= Math.min(60, this.inactivityTimeout / 10) * 1000;
  }

  async #replace(id: string, replace: (session: LiveSession) => SessionRecord): Promise<boolean> {
    const written = await this.cache().update(
      identifierOf(id),
      (record) => (isLive(record) ? replace(record) : undefined),
      (record) => this.#optionsFor(record),
    );
    return written !== undefined;
  }

  #optionsFor(record: SessionRecord): CacheEntryOptions {
    return isLive(record) ? { tags: record.tags, lifetime: this.inactivityTimeout } : { lifetime: ENDED_LIFETIME };
  }
}
