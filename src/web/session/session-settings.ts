import type { Problem, SourceLocation } from '../../base/errors/index.ts';
import { parseByteSize } from '../../base/text/index.ts';
import type { CookieOptions } from '../../http/index.ts';
import type { AnonymousLimits } from './anonymous-quota.ts';
import { sessionError } from './errors.ts';

/** `Neos.Flow.session`, with times in seconds. */
export interface SessionSettings {
  readonly name: string;
  readonly inactivityTimeout: number;
  readonly anonymous: AnonymousLimits;
  readonly cookie: CookieOptions;
}

const WHOLE_NUMBER = /^\d+$/;
const SIZE = { test: (text: string) => parseByteSize(text) !== undefined };
const FLAG = /^(?:true|false|1|0)$/i;

/** Checks the settings at boot, not at a visitor's first login. Any may be text, as it is from the environment. */
export function readSessionSettings(
  read: (path: string) => unknown,
  originOf: (path: string) => SourceLocation | undefined,
  refuse: (problem: Problem) => void,
): SessionSettings {
  const required = (path: string, pattern: Pick<RegExp, 'test'>, expected: string): string => {
    const value = read(path);
    if (['string', 'number', 'boolean'].includes(typeof value) && pattern.test(String(value))) return String(value);
    const reason = `The setting Neos.Flow.session.${path} must be ${expected}, not ${JSON.stringify(value)}.`;
    const subject = { kind: 'setting', name: `Neos.Flow.session.${path}` } as const;
    refuse(sessionError('SESSION_SETTING_INVALID', reason, { ...originOf(path), subject }));
    return '';
  };
  // An environment variable that is not set arrives as false.
  const optional = (path: string, pattern: RegExp, expected: string): string | undefined =>
    read(path) ? required(path, pattern, expected) : undefined;
  const flag = (path: string, fallback: boolean): boolean =>
    read(path) == null ? fallback : /^(?:true|1)$/i.test(required(path, FLAG, 'true or false'));
  const size = (path: string): number => parseByteSize(required(path, SIZE, 'a number, or a size such as 8M')) ?? 0;

  const sameSite = optional('cookie.samesite', /^(?:lax|strict|none)$/i, 'lax, strict or none')?.toLowerCase();
  return {
    name: required('name', /^(?!false$)[\w.~-]+$/, 'the name of a cookie'),
    inactivityTimeout: Number(required('inactivityTimeout', /^\d+(?:\.\d+)?$/, 'a number of seconds')),
    anonymous: {
      maximumCount: Number(required('anonymous.maximumCount', WHOLE_NUMBER, 'a number')),
      maximumSize: size('anonymous.maximumSize'),
      maximumTotalSize: size('anonymous.maximumTotalSize'),
    },
    cookie: {
      path: optional('cookie.path', /^\/[ -:=-~]*$/, 'a path that starts with a slash'),
      domain: optional('cookie.domain', /^\.?[a-z\d-]+(?:\.[a-z\d-]+)*$/i, 'a host name without a port'),
      maxAge: Number(optional('cookie.lifetime', WHOLE_NUMBER, 'a number of seconds')) || undefined,
      httpOnly: flag('cookie.httponly', true),
      // Browsers drop a cookie with SameSite=None that is not secure.
      secure: flag('cookie.secure', false) || sameSite === 'none',
      sameSite: sameSite as CookieOptions['sameSite'],
    },
  };
}
