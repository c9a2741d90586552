import type { Cache } from '../../cache/cache.ts';
import { SessionMiddleware, type SessionSettings } from '../../session/session-middleware.ts';
import { SessionStore, type SessionRecord } from '../../session/session-store.ts';
import { SessionValues } from '../../session/session-values.ts';
import { Session } from '../../session/session.ts';
import { service, type Kernel, type Wiring } from '../kernel.ts';
import { cacheManager } from './cache.ts';
import { setting } from './configuration.ts';

const settingsOf = (kernel: Kernel): SessionSettings => setting<SessionSettings>(kernel, 'Neos.Flow.session');

/** Its `sharing` says whether several processes or machines see the same sessions. */
export const sessionCache = (kernel: Kernel): Cache<SessionRecord> =>
  cacheManager(kernel).getCache('Flow_Session_Storage');

export const session = service((kernel) => {
  const { name, inactivityTimeout } = settingsOf(kernel);
  const values = new SessionValues({
    nameOf: () => undefined,
    classOf: () => undefined,
    stateOf: (instance) => ({ ...instance }),
    referenceTo: () => undefined,
    findEntity: () => null,
  });
  return new Session(new SessionStore(() => sessionCache(kernel), inactivityTimeout), values, name);
});

export const sessionWiring: Wiring = {
  objects: {
    Session: { type: Session, create: session },
    SessionMiddleware: { create: (kernel) => new SessionMiddleware(session(kernel), settingsOf(kernel), false) },
  },
};
