import { annotationsOf, type Class, type Dictionary } from '../../base/values/index.ts';
import { service, type Kernel } from '../../core/kernel/index.ts';
import { setting, settingOrigin } from '../../core/configuration/index.ts';
import { lateWriteReporter, logger } from '../../core/log/index.ts';
import { reflection } from '../../core/reflection/index.ts';
import { objectManager } from '../../core/objects/index.ts';
import { persistenceManager } from '../../data/persistence/index.ts';
import { cacheManager, type Cache } from '../../data/cache/index.ts';
import { AnonymousQuota } from './anonymous-quota.ts';
import { SessionCookies } from './session-cookies.ts';
import { SessionMiddleware } from './session-middleware.ts';
import { readSessionSettings } from './session-settings.ts';
import { SessionStore, type SessionRecord } from './session-store.ts';
import { SessionValues, type KnownClasses } from './session-values.ts';
import { Session } from './session.ts';

const settingsOf = service((kernel) =>
  readSessionSettings(
    (path) => setting(kernel, `Neos.Flow.session.${path}`),
    (path) => settingOrigin(kernel, `Neos.Flow.session.${path}`),
    (problem) => kernel.refuse(problem),
  ),
);

/** Its `sharing` says whether several processes or machines see the same sessions. */
export const sessionCache = <T = SessionRecord>(kernel: Kernel): Cache<T> =>
  cacheManager(kernel).getCache('Flow_Session_Storage');

const UNSAVED_ANNOTATIONS = ['inject', 'injectConfiguration', 'transient'];

/** Leaves out transient and injected fields, functions and services. */
function savedFields(kernel: Kernel, instance: object, fields: object): Dictionary {
  const objects = objectManager(kernel);
  const unsaved = annotationsOf(instance.constructor as Class).filter(({ name }) => UNSAVED_ANNOTATIONS.includes(name));
  const isService = (value: unknown): boolean => {
    const type = typeof value === 'object' ? (value?.constructor as Class | undefined) : undefined;
    return typeof type === 'function' && objects.has(type) && objects.scopeOf(type) !== 'prototype';
  };
  const isSaved = ([name, value]: [string, unknown]): boolean =>
    typeof value !== 'function' && !unsaved.some(({ member }) => member === name) && !isService(value);
  return Object.fromEntries(Object.entries(fields).filter(isSaved));
}

function knownClasses(kernel: Kernel): KnownClasses {
  const persistence = persistenceManager(kernel);
  return {
    nameOf: (type) => reflection(kernel).nameOf(type),
    classOf: (name) => reflection(kernel).classOf(name),
    stateOf: (instance) => savedFields(kernel, instance, instance),
    referenceTo(object) {
      const type = persistence.entityType(object)?.objectName;
      return type === undefined ? undefined : { type, identifier: persistence.identifierOf(object)! };
    },
    findEntity: ({ type, identifier }) => (persistence.isEntity(type) ? persistence.lookUp(type, identifier) : null),
  };
}

const sessionCookies = service((kernel) => new SessionCookies(settingsOf(kernel)));

export const session = service((kernel) => {
  const { inactivityTimeout, anonymous } = settingsOf(kernel);
  const quota = new AnonymousQuota(
    () => sessionCache(kernel),
    anonymous,
    inactivityTimeout,
    (message) => logger(kernel).warning(message),
  );
  const store = new SessionStore(() => sessionCache(kernel), inactivityTimeout, quota);
  return new Session(store, new SessionValues(knownClasses(kernel)), sessionCookies(kernel), lateWriteReporter(kernel));
});

export function sessionMiddleware(kernel: Kernel): SessionMiddleware {
  return new SessionMiddleware(session(kernel), sessionCookies(kernel), objectManager(kernel).hasSessionObjects);
}

export function prepareSessions(kernel: Kernel): void {
  settingsOf(kernel);
  objectManager(kernel).keepSessionObjectsIn({
    attach: (name, instance, stateOf) =>
      session(kernel).attach(name, instance, () => savedFields(kernel, instance, stateOf())),
  });
}
