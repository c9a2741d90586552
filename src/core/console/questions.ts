import type { Interface } from 'node:readline';
import { cliError } from './errors.ts';
import type { OutputStream } from './output-stream.ts';

export type InputStream = NodeJS.ReadableStream & {
  readonly isTTY?: boolean;
  setRawMode?(isRaw: boolean): unknown;
};

const CONTROL_C = '\u0003';
const BACKSPACES = ['\b', '\u007f'];

/** Reads answers from a terminal, or one line for each question from a pipe. */
export class Questions {
  #reader: Interface | undefined;
  #lines: AsyncIterator<string, undefined> | undefined;

  constructor(
    private readonly input: () => InputStream,
    private readonly prompts: OutputStream,
  ) {}

  get isInteractive(): boolean {
    return this.input().isTTY === true;
  }

  /** An empty answer gives the default, and so does the end of the input. */
  async ask(prompt: string, defaultAnswer?: string): Promise<string> {
    this.prompts.write(`${prompt.trimEnd()} `);
    const line = await this.#nextLine();
    if (line === undefined || !this.isInteractive) this.prompts.write('\n');
    if (line !== undefined) return line === '' ? (defaultAnswer ?? '') : line;
    if (defaultAnswer !== undefined) return defaultAnswer;
    throw cliError('COMMAND_INPUT_MISSING', `There is no answer to "${prompt.trim()}".`, {
      hint: 'Run the command on a terminal, or pipe one line into it for each question.',
    });
  }

  /** The terminal does not show what is typed. */
  async askHidden(prompt: string): Promise<string> {
    const input = this.input();
    if (!this.isInteractive) return this.ask(prompt);
    const interrupt = (keys: Buffer): void => {
      if (!keys.includes(CONTROL_C)) return;
      input.setRawMode?.(false);
      process.kill(process.pid, 'SIGINT');
    };
    input.setRawMode?.(true);
    await this.#open();
    input.on('data', interrupt);
    try {
      return withBackspacesApplied(await this.ask(prompt));
    } finally {
      input.off('data', interrupt).setRawMode?.(false);
      this.prompts.write('\n');
    }
  }

  close(): void {
    this.#reader?.close();
  }

  async #open(): Promise<AsyncIterator<string, undefined>> {
    const { createInterface } = await import('node:readline');
    this.#reader ??= createInterface({ input: this.input(), crlfDelay: Infinity });
    return (this.#lines ??= this.#reader[Symbol.asyncIterator]());
  }

  async #nextLine(): Promise<string | undefined> {
    return (await (await this.#open()).next()).value;
  }
}

/** Raw mode turns the terminal's own line editing off along with its echo. */
function withBackspacesApplied(keys: string): string {
  const kept: string[] = [];
  for (const key of keys) {
    if (BACKSPACES.includes(key)) kept.pop();
    else kept.push(key);
  }
  return kept.join('');
}
