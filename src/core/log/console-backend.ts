import type { Dictionary } from '../../base/values/index.ts';

interface Entry {
  readonly time: string;
  readonly level: string;
  readonly message: string;
  readonly data?: Dictionary & { error?: { stack?: string } };
}

/** Prints JSON for a log collector, or text for someone at a terminal. The console ignores a closed pipe. */
export function writeToConsole(streamName: 'stdout' | 'stderr', line: string): void {
  const text = process[streamName].isTTY ? readable(JSON.parse(line) as Entry) : line.trimEnd();
  console[streamName === 'stdout' ? 'log' : 'error']('%s', text);
}

export function readable({ time, level, message, data }: Entry): string {
  const stack = data?.error?.stack;
  const details = JSON.stringify(stack ? { ...data, error: undefined } : (data ?? {}));
  const text = `${time.slice(11, 19)} ${level.toUpperCase()} ${message}${details === '{}' ? '' : ` ${details}`}`;
  // Text from a request can neither pose as an entry of its own nor control the terminal.
  return (stack ? `${text}\n${stack}` : text).replace(/\p{Cc}/gu, (control) => (control === '\n' ? '\n  ' : ' '));
}
