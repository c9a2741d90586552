import { appendFileSync, existsSync, mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf } from '../../base/errors/index.ts';
import { isMissingFile } from '../../base/files/index.ts';
import { Fallback } from './fallback.ts';

export interface LogFileOptions {
  readonly path: string;
  /** In bytes. 0 never rotates. */
  readonly maximumSize: number;
  readonly filesToKeep: number;
  /** Takes the lines while the file can't be written. */
  readonly fallback: (line: string) => void;
}

/**
 * Appends each line at once and by path: a crash loses nothing, several processes can share the file,
 * and a rotation by any of them or by logrotate needs no signal.
 */
export class LogFile {
  readonly #fallback: Fallback;

  constructor(private readonly options: LogFileOptions) {
    this.#fallback = new Fallback('The log file', options.fallback);
  }

  write(line: string): void {
    const { path, maximumSize } = this.options;
    try {
      const size = statSync(path, { throwIfNoEntry: false })?.size;
      if (size === undefined) mkdirSync(dirname(path), { recursive: true });
      else if (maximumSize > 0 && size >= maximumSize) this.#rotate();
      appendFileSync(path, line);
      this.#fallback.recover();
    } catch (error) {
      this.#fallback.take(line, messageOf(error));
    }
  }

  #rotate(): void {
    const { path, filesToKeep } = this.options;
    try {
      for (let age = filesToKeep; age > 0; age--) {
        const younger = age === 1 ? path : `${path}.${age - 1}`;
        if (existsSync(younger)) renameSync(younger, `${path}.${age}`);
      }
      if (filesToKeep === 0) rmSync(path);
    } catch (error) {
      // Another process was quicker.
      if (!isMissingFile(error)) throw error;
    }
  }
}
