export { sessionModule } from './module.ts';
export { session, sessionCache } from './services.ts';
export { Session } from './session.ts';
