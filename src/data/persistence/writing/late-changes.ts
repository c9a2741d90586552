import type { MillraceError } from '../../../base/errors/index.ts';
import { currentExecution, ExecutionSlot, lateWrite } from '../../../base/execution/index.ts';
import type { Database } from '../../database/index.ts';
import type { EntityState } from '../entity-state.ts';
import type { UnitOfWork } from './unit-of-work.ts';

/**
 * Reports the changes that an execution has asked for after its last commit, which nothing is going to write.
 * They are not thrown at the caller: it may go on to call `persistAll`, and in a timer a throw would end the process.
 */
export class LateChanges {
  readonly #isWatching = new ExecutionSlot<boolean>('A change of an entity');

  constructor(
    private readonly database: Database,
    private readonly currentUnit: () => UnitOfWork | undefined,
    private readonly report: (error: MillraceError) => void,
  ) {}

  /** Makes sure that the change is either written or reported. */
  watch(state: EntityState): void {
    if (this.#isWatching.get()) return;
    this.#isWatching.set(true);
    const execution = currentExecution()!;
    // Made here, so that its stack shows who came late.
    const error = execution.hasEnded ? errorFor([state]) : undefined;
    const check = (): void => {
      // A commit that waits for its turn will take what is scheduled.
      const committing = this.currentUnit()?.committing;
      if (committing) return void committing.then(checkSoon, checkSoon);
      this.#isWatching.set(false);
      const pending = this.#pending();
      const isAlreadyReported = execution.hasTimedOut && error === undefined;
      if (pending.length === 0 || isAlreadyReported) return;
      const late = errorFor(pending);
      this.report(late.message === error?.message ? error : late);
    };
    const checkSoon = (): void => execution.afterEnd(check);
    if (!this.database.inTransaction) return checkSoon();
    void this.database.afterTransaction(checkSoon);
    // What was asked for beside the transaction is still to be written.
    this.database.afterRollback(checkSoon);
  }

  #pending(): EntityState[] {
    return this.currentUnit()?.schedule?.states() ?? [];
  }
}

function errorFor(states: readonly EntityState[]): MillraceError {
  const names = new Set(states.map(({ model }) => model.objectName));
  return lateWrite(`A change of ${[...names].join(', ')}`);
}
