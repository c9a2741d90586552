import type { Module } from '../../core/kernel/index.ts';
import { prepareSessions, session, sessionMiddleware } from './services.ts';
import { Session } from './session.ts';

export const sessionModule: Module = {
  name: 'session',
  needs: ['cache', 'persistence'],
  objects: { Session: { type: Session, create: session } },
  middleware: { SessionMiddleware: sessionMiddleware },
  prepare: prepareSessions,
};
