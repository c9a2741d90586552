import type { MillraceError } from '../../../base/errors/index.ts';
import type { BackendOptions } from '../connection-options.ts';
import { invalidOption } from './invalid-option.ts';
import { isGiven } from './option-names.ts';

type Name = keyof BackendOptions;

/** The longest delay that a timer can have, in milliseconds. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** Gives options their types. In a URL, and from an environment variable, all of them are text. */
export class OptionReader {
  readonly values: BackendOptions;

  constructor(
    settings: BackendOptions,
    private readonly inUrl: BackendOptions,
    private readonly resolvePath: (path: string) => string,
  ) {
    this.values = { ...settings, ...inUrl };
  }

  text(name: Name): string | undefined {
    const value = this.values[name];
    if (!isGiven(value)) return undefined;
    if (typeof value === 'object') throw this.invalid(name, 'must be a single value');
    return String(value);
  }

  file(name: Name): string | undefined {
    const path = this.text(name);
    return path === undefined ? undefined : this.resolvePath(path);
  }

  flag(name: Name): boolean | undefined {
    if (this.values[name] === false) return false;
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^(true|1|yes|on)$/i.test(text)) return true;
    if (/^(false|0|no|off)$/i.test(text)) return false;
    throw this.invalid(name, 'must be true or false');
  }

  /** @param choices What each spelling means. */
  choice<T extends string>(name: Name, choices: Readonly<Record<string, T>>): T | undefined {
    const text = this.text(name)?.toLowerCase();
    if (text === undefined) return undefined;
    if (Object.hasOwn(choices, text)) return choices[text];
    throw this.invalid(name, `cannot be "${text}"`, `Use one of ${[...new Set(Object.values(choices))].join(', ')}.`);
  }

  integer(name: Name, minimum: number): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) >= minimum) return Number(text);
    throw this.invalid(name, `must be a whole number of at least ${minimum}`);
  }

  /** Of an option that is written in seconds. */
  milliseconds(name: Name): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    // A transaction waits twice as long as a statement.
    if (Number(text) > 0) return Math.min(Math.ceil(Number(text) * 1000), Math.floor(LONGEST_TIMER / 2));
    throw this.invalid(name, 'must be a number of seconds above 0');
  }

  invalid(name: Name, complaint: string, hint?: string): MillraceError {
    return invalidOption(name, name in this.inUrl ? 'url' : 'settings', complaint, hint);
  }
}
