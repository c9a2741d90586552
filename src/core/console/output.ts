import { layOutTable, wrap, type Cell } from './layout.ts';
import type { OutputStream } from './output-stream.ts';
import { Progress } from './progress.ts';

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

const MAX_TEXT_WIDTH = 120;

export type Style = keyof typeof STYLES;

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

  /** Wraps each line to the terminal's width. */
  paragraph(text: string, indent = ''): void {
    const width = Math.min(this.stdout.columns || 80, MAX_TEXT_WIDTH) - indent.length;
    for (const line of text.split('\n').flatMap((each) => wrap(each, width))) this.line(line && indent + line);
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
