import type { Dictionary } from '../../../base/values/index.ts';
import { shortened } from '../../../base/text/index.ts';

interface Finding<Self> {
  readonly message: string;
  readonly arguments: readonly unknown[];
  withMessage(message: string, messageArguments: readonly unknown[]): Self;
}

/** What an error may take on average. A low limit on their number still leaves room for long ones. */
const PATH_LENGTH_PER_ERROR = 200;
const JSON_BYTES_PER_ERROR = 96;
const LEAST_ROOM_IN_ERRORS = 500;
const MAX_PATH_IN_JSON = 1000;
const MAX_TEXT_LENGTH = 2000;

/** Bounds the errors of input from outside: their number, and how much of the input they repeat. */
export class ErrorAllowance {
  /** Whether an error has been refused. */
  isSpent = false;
  #count = 0;
  #pathLength = 0;

  constructor(private readonly mostErrors: number) {}

  renewed(): ErrorAllowance {
    return new ErrorAllowance(this.mostErrors);
  }

  /** Whether one more error may be kept. The first always may, so that invalid input never looks valid. */
  spend(pathLength: number): boolean {
    this.#pathLength += pathLength;
    const fits = this.#count < this.mostErrors && this.#pathLength <= this.#room * PATH_LENGTH_PER_ERROR;
    if (this.#count++ > 0 && !fits) this.isSpent = true;
    return !this.isSpent;
  }

  /** A validator or a schema may quote the value. */
  trimmed<T extends Finding<T>>(error: T): T {
    if (!isLong(error.message) && !error.arguments.some(isLong)) return error;
    const values = error.arguments.map((value) => (isLong(value) ? shortened(value, MAX_TEXT_LENGTH) : value));
    return error.withMessage(shortened(error.message, MAX_TEXT_LENGTH), values);
  }

  /** As many of the errors as fit into an answer. */
  fitForJson<T extends Finding<T>>(errorsByPath: Dictionary<T[]>): Dictionary<T[]> {
    const fitting = new Map<string, T[]>();
    let room = this.#room * JSON_BYTES_PER_ERROR;
    for (const [wholePath, errors] of Object.entries(errorsByPath)) {
      const path = shortened(wholePath, MAX_PATH_IN_JSON);
      const kept = fitting.get(path) ?? [];
      room -= jsonSizeOf(path) + ':[]'.length;
      for (const error of errors) {
        const [shown, size] = withinRoom(error, room);
        if ((room -= size + ','.length) < 0) return Object.fromEntries(fitting);
        kept.push(shown);
        fitting.set(path, kept);
      }
    }
    return Object.fromEntries(fitting);
  }

  get #room(): number {
    return Math.max(this.mostErrors, LEAST_ROOM_IN_ERRORS);
  }
}

/** An argument may be a whole list from the input. The message says enough without it. */
function withinRoom<T extends Finding<T>>(error: T, room: number): [T, size: number] {
  const size = jsonSizeOf(error);
  if (size < room) return [error, size];
  const bare = error.withMessage(error.message, []);
  return [bare, jsonSizeOf(bare)];
}

function isLong(value: unknown): value is string {
  return typeof value === 'string' && value.length > MAX_TEXT_LENGTH;
}

function jsonSizeOf(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value));
}
