import { ExecutionSlot, inOwnBlock } from '../../base/execution/index.ts';

interface Turn {
  readonly outer: Turn | undefined;
  /** The end of the last turn that was asked for within this one, until it has come. */
  last: Promise<void> | undefined;
  hasEnded: boolean;
}

/** Lets work that runs side by side in one execution take turns. Within a turn, work takes turns again. */
export class Turns {
  readonly #current = new ExecutionSlot<Turn>('A transaction');

  /** Settles when the turns that were asked for beside the caller are over. Undefined if there are none. */
  get others(): Promise<void> | undefined {
    return running(this.#current.get())?.last;
  }

  async take<T>(work: () => T | PromiseLike<T>): Promise<T> {
    const outer = running(this.#current.getOrCreate(createTurn))!;
    const turn = createTurn(outer);
    const previous = outer.last;
    let end!: () => void;
    const ending = (outer.last = new Promise((resolve) => (end = resolve)));
    try {
      if (previous) await previous;
      return await this.#current.with(turn, () => inOwnBlock(work));
    } finally {
      turn.hasEnded = true;
      if (outer.last === ending) outer.last = undefined;
      end();
    }
  }
}

function createTurn(outer?: Turn): Turn {
  return { outer, last: undefined, hasEnded: false };
}

/** Work that outlives its turn goes on in the one around it. */
function running(turn: Turn | undefined): Turn | undefined {
  return turn?.hasEnded ? running(turn.outer) : turn;
}
