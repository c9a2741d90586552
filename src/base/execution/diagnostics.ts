import type { Channel } from 'node:diagnostics_channel';
import { whenSettled, type MaybePromise } from '../async/index.ts';

/** Runs `action`, then publishes the facts with its `duration` in milliseconds and the `error` that it threw. */
export function observed<T>(channel: Channel, facts: object, action: () => MaybePromise<T>): MaybePromise<T> {
  const start = performance.now();
  const publish = (error: unknown): void => channel.publish({ ...facts, duration: performance.now() - start, error });
  return whenSettled(
    action,
    (result) => {
      publish(undefined);
      return result;
    },
    (error) => {
      publish(error);
      throw error;
    },
  );
}
