import type { MillraceError } from '../../../base/errors/index.ts';
import { databaseError } from '../errors.ts';

export const BACKEND_OPTIONS = 'Neos.Flow.persistence.backendOptions';

/** Where an option is written. */
export type Origin = 'settings' | 'url';

/** Takes the complaint about an option that is passed over. */
export type Warn = (warning: MillraceError) => void;

export function invalidOption(name: string, origin: Origin, complaint: string, hint?: string): MillraceError {
  const what = origin === 'url' ? `The option "${name}" in ${BACKEND_OPTIONS}.url` : `${BACKEND_OPTIONS}.${name}`;
  const subject = { kind: 'setting', name: `${BACKEND_OPTIONS}.${origin === 'url' ? 'url' : name}` } as const;
  return databaseError('DATABASE_SETTINGS', `${what} ${complaint}.`, { subject, hint });
}
