import type { ConnectionOptions } from '../../connection-options.ts';
import { invalidOption } from '../../options/invalid-option.ts';

export interface SessionSetting {
  readonly name: string;
  readonly value: string;
  /** Whether the value that the session has will do as well. */
  readonly accepts: (current: string) => boolean;
}

/** One `-c name=value` or `--name=value` of the option `options`, where a backslash escapes a space. */
const SETTING = /(?:^|\s)(?:-c\s*|--)([\w.-]+)=((?:\\[^]|[^\s\\])*)/g;

/** What reading and writing values depends on, and then what the options ask for. */
export function sessionSettingsOf({ timeZone, serverOptions = '', searchPath }: ConnectionOptions): SessionSetting[] {
  const pinned = [
    setting('client_encoding', 'UTF8', /^utf-?8$/i),
    setting('standard_conforming_strings', 'on'),
    setting('datestyle', 'ISO', /^iso/i),
    setting('intervalstyle', 'postgres'),
    setting('extra_float_digits', '3', /^[123]$/),
    setting('bytea_output', 'hex'),
    // A column with a time zone takes our wall-clock text to be of the session's zone.
    setting('timezone', zoneFor(timeZone), timeZone === 'UTC' ? /^(Etc\/)?(UTC|GMT)$/i : undefined),
  ];
  const wished = [...serverOptions.matchAll(SETTING)].map(([, name, value]) =>
    setting(name!.replaceAll('-', '_').toLowerCase(), value!.replace(/\\([^])/g, '$1')),
  );
  for (const { name, value } of wished) {
    const rival = pinned.find((each) => each.name === name && !each.accepts(value));
    if (rival) throw invalidOption('options', 'settings', `cannot change ${name}, which has to be ${rival.value}`);
  }
  return [...pinned, ...wished, ...(searchPath === undefined ? [] : [setting('search_path', searchPath)])];
}

/** What of `options` is no setting, such as the endpoint that a provider's proxy routes by. */
export function startupOptionsOf({ serverOptions = '' }: ConnectionOptions): string | undefined {
  return serverOptions.replace(SETTING, '').trim() || undefined;
}

/** Gives the session's backend process, and then the value of each setting. */
export function statementToRead(names: readonly string[]): string {
  return `SELECT pg_backend_pid(), ${names.map((name) => `current_setting(${literal(name)}, true)`).join(', ')}`;
}

export function statementToApply(settings: readonly SessionSetting[], scope: 'session' | 'transaction'): string {
  const isLocal = scope === 'transaction';
  const calls = settings.map(({ name, value }) => `set_config(${literal(name)}, ${literal(value)}, ${isLocal})`);
  return `SELECT ${calls.join(', ')}`;
}

export function setting(name: string, value: string, alike?: RegExp): SessionSetting {
  return { name, value, accepts: (current) => current === value || Boolean(alike?.test(current)) };
}

/** PostgreSQL counts a bare offset westwards. */
function zoneFor(timeZone: string): string {
  return timeZone.replace(/^[+-]/, (sign) => (sign === '+' ? 'UTC-' : 'UTC+'));
}

/** In the form that does not depend on `standard_conforming_strings`. */
function literal(text: string): string {
  return `E'${text.replace(/['\\]/g, '$&$&')}'`;
}
