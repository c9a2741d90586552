import { isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FRAMEWORK_PATH } from './framework-path.ts';

export interface StackFrame {
  readonly callee: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** Whether it is in the application, as opposed to the framework, a library or Node.js. */
  readonly isOwn: boolean;
}

const FRAME = /^\s+at (?:async )?(?:(.*?) \()?(.+?):(\d+):(\d+)\)?$/;

export function framesOf({ stack = '', message }: Error): StackFrame[] {
  // A message can hold a client's text. Were that read as a frame, the page would show any file that it names.
  const messageStart = stack.indexOf(message);
  if (messageStart < 0) return [];
  return stack
    .slice(messageStart + message.length)
    .split('\n')
    .flatMap((text) => {
      const [, callee = '', place, line, column] = FRAME.exec(text) ?? [];
      if (place === undefined) return [];
      const file = place.startsWith('file:///') ? fileURLToPath(place) : place.replace(/\?.*/, '');
      const isOwn =
        isAbsolute(file) && !file.startsWith(FRAMEWORK_PATH + sep) && !file.includes(`${sep}node_modules${sep}`);
      return { callee, file, line: Number(line), column: Number(column), isOwn };
    });
}
