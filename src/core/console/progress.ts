import type { OutputStream } from './output-stream.ts';

const BAR_WIDTH = 28;
const REDRAW_MILLISECONDS = 80;
const CLEAR_LINE = '\r\u001b[2K';

/** One line on a terminal that shows how far some work has come. */
export class Progress {
  readonly #stream: OutputStream;
  readonly #label: string;
  #total: number | undefined;
  #done = 0;
  #drawnAt = -Infinity;

  constructor(stream: OutputStream, label: string, total?: number) {
    this.#stream = stream;
    this.#label = label;
    this.set(0, total);
  }

  advance(steps = 1): void {
    this.set(this.#done + steps);
  }

  set(done: number, total = this.#total): void {
    this.#done = done;
    this.#total = total;
    if (!this.#stream.isTTY || performance.now() - this.#drawnAt < REDRAW_MILLISECONDS) return;
    this.#drawnAt = performance.now();
    const filled = total ? Math.round(Math.min(1, Math.max(0, done / total)) * BAR_WIDTH) : 0;
    const state = total ? `${'█'.repeat(filled).padEnd(BAR_WIDTH, '░')} ${done}/${total}` : done || '…';
    this.#stream.write(CLEAR_LINE + `${this.#label} ${state}`.trim());
  }

  /** Makes room for other output. The next step draws the line again. */
  clear(): void {
    if (this.#drawnAt > -Infinity) this.#stream.write(CLEAR_LINE);
    this.#drawnAt = -Infinity;
  }

  finish(): void {
    this.clear();
  }
}
