import { channel } from 'node:diagnostics_channel';
import type { MaybePromise } from '../../base/async/index.ts';
import { observed } from '../../base/execution/index.ts';
import type { Answers, Form, Runner, SqlValue } from './driver.ts';

/** What the diagnostics channel `millrace:query` gets after each statement. */
export interface QueryEvent {
  readonly sql: string;
  readonly parameters: readonly unknown[];
  /** In milliseconds. */
  readonly duration: number;
  readonly error: unknown;
}

const queries = channel('millrace:query');

export function publishQuery(sql: string, parameters: readonly SqlValue[], start: number, error?: unknown): void {
  queries.publish({ sql, parameters, duration: performance.now() - start, error } satisfies QueryEvent);
}

export function runObserved<F extends Form>(
  runner: Runner,
  form: F,
  sql: string,
  parameters: readonly SqlValue[],
): MaybePromise<Answers[F]> {
  if (!queries.hasSubscribers) return runner.run(form, sql, parameters);
  return observed(queries, { sql, parameters }, () => runner.run(form, sql, parameters));
}
