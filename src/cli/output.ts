import { Progress } from './progress.ts';
import { layOutTable, type Cell } from './table.ts';

const STYLES = {
  bold: [1, 22],
  dim: [2, 22],
  italic: [3, 23],
  underline: [4, 24],
  strikethrough: [9, 29],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
} as const;

export type Style = keyof typeof STYLES;

export interface OutputStream {
  write(text: string): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
}

/** Results go to standard output. Errors, warnings and progress go to standard error, so that pipes stay clean. */
export class Output {
  readonly #env: Readonly<Record<string, string | undefined>>;

  constructor(
    readonly stdout: OutputStream,
    readonly stderr: OutputStream,
    env: Readonly<Record<string, string | undefined>>,
  ) {
    this.#env = env;
  }

  write(text: string): void {
    this.stdout.write(text);
  }

  line(text = ''): void {
    this.stdout.write(`${text}\n`);
  }

  errorLine(text = ''): void {
    this.stderr.write(`${text}\n`);
  }

  /** The text in colour on a terminal, and as it is elsewhere. */
  style(style: Style, text: string, stream = this.stdout): string {
    const { NO_COLOR, TERM } = this.#env;
    if (!stream.isTTY || NO_COLOR || TERM === 'dumb' || text === '') return text;
    return `\u001b[${STYLES[style][0]}m${text}\u001b[${STYLES[style][1]}m`;
  }

  table(rows: readonly (readonly Cell[])[], headers?: readonly string[], indent = ''): void {
    const all = headers ? [headers.map((header) => this.style('bold', header)), ...rows] : rows;
    for (const line of layOutTable(all)) this.line(indent + line);
  }

  json(value: unknown): void {
    this.line(JSON.stringify(value ?? null, (_, each: unknown) => (typeof each === 'bigint' ? `${each}` : each), 2));
  }

  /** A bar, or without a total a counter. Only a terminal shows it. */
  progress(label: string, total?: number): Progress {
    return new Progress(this.stderr, label, total);
  }
}
