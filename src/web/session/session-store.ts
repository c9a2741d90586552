import { createHash, randomBytes } from 'node:crypto';
import type { MaybePromise } from '../../base/async/index.ts';
import type { Cache, CacheEntryOptions } from '../../data/cache/index.ts';
import { covers, type Allowance, type AnonymousQuota } from './anonymous-quota.ts';

export interface LiveSession {
  readonly values: ReadonlyMap<string, unknown>;
  readonly tags: readonly string[];
  readonly touchedAt: number;
  /** A session has one until its id is renewed, which is when its visitor gains rights. */
  readonly allowance?: Allowance;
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
    private readonly quota: AnonymousQuota,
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

  /** Like `create`, within the limits for anonymous sessions. */
  async createAnonymous(session: LiveSession): Promise<string> {
    const allowance = this.quota.neededFor(session);
    await this.quota.exchange(undefined, allowance);
    return this.create({ ...session, allowance });
  }

  /** Does nothing if the session has ended. */
  async change(id: string, change: (session: LiveSession) => LiveSession, granted?: Allowance): Promise<void> {
    let shortage: { held: Allowance; needed: Allowance } | undefined;
    await this.#replace(identifierOf(id), ({ allowance, ...session }) => {
      const changed = change(session);
      if (allowance === undefined) return changed;
      const needed = this.quota.neededFor(changed, session);
      const held = granted ?? allowance;
      if (covers(held, needed)) return { ...changed, allowance: held };
      shortage = { held, needed };
      return undefined;
    });
    if (shortage === undefined) return;
    await this.quota.exchange(shortage.held, shortage.needed);
    await this.change(id, change, shortage.needed);
  }

  /** Gives the new id, or undefined if the session has ended. */
  async renew(id: string, change: (session: LiveSession) => LiveSession): Promise<string | undefined> {
    let renewed: LiveSession | undefined;
    let held: Allowance | undefined;
    const hasEnded = await this.#replace(identifierOf(id), ({ allowance, ...session }) => {
      held = allowance;
      renewed = change(session);
      return { closedUntil: Date.now() + RENEWAL_GRACE };
    });
    if (!hasEnded) return undefined;
    // An allowance that is not handed back lapses, which is no reason to fail a login.
    if (held) await this.quota.exchange(held, undefined).catch(() => {});
    return this.create(renewed!);
  }

  /** An anonymous session keeps its allowance, which thus bounds what is left of such sessions too. */
  async destroy(id: string): Promise<void> {
    await this.#end(identifierOf(id));
  }

  destroyByTag(tag: string): Promise<number> {
    return this.cache().flushByTag(tag);
  }

  /** Ends the sessions with this tag that `isMeant` chooses, except for one, and counts them. */
  async destroyOthers(tag: string, isMeant: (session: LiveSession) => boolean, sparedId?: string): Promise<number> {
    const spared = sparedId && identifierOf(sparedId);
    let count = 0;
    for (const [identifier, record] of await this.cache().getByTag(tag)) {
      if (identifier !== spared && isLive(record) && isMeant(record) && (await this.#end(identifier))) count++;
    }
    return count;
  }

  /** Reading a session keeps it alive, but writes to the store only now and then. */
  needsTouch({ touchedAt }: LiveSession): boolean {
    return this.inactivityTimeout > 0 && Date.now() - touchedAt >= Math.min(60, this.inactivityTimeout / 10) * 1000;
  }

  #end(identifier: string): Promise<boolean> {
    return this.#replace(identifier, () => ({ closedUntil: Date.now() }));
  }

  async #replace(identifier: string, replace: (session: LiveSession) => SessionRecord | undefined): Promise<boolean> {
    const written = await this.cache().update(
      identifier,
      (record) => (isLive(record) ? replace(record) : undefined),
      (record) => this.#optionsFor(record),
    );
    return written !== undefined;
  }

  #optionsFor(record: SessionRecord): CacheEntryOptions {
    return isLive(record) ? { tags: record.tags, lifetime: this.inactivityTimeout } : { lifetime: ENDED_LIFETIME };
  }
}
