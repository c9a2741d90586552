import { AsyncLocalStorage } from 'node:async_hooks';
import type { Invocation, JoinPoint } from './join-point.ts';

export type AdviceFunction = (joinPoint: JoinPoint) => unknown;

/** Knows whether the code of one advice is running. The calls that it makes must not lead back into it. */
export interface AdviceActivity {
  readonly isRunning: boolean;
  run(joinPoint: JoinPoint): unknown;
  /** What `proceed()` calls is the caller's work again, and is advised as usual. */
  outside(next: Invocation): Invocation;
}

export class SynchronousActivity implements AdviceActivity {
  isRunning = false;

  constructor(private readonly advice: AdviceFunction) {}

  run(joinPoint: JoinPoint): unknown {
    this.isRunning = true;
    try {
      return this.advice(joinPoint);
    } finally {
      this.isRunning = false;
    }
  }

  outside(next: Invocation): Invocation {
    return (target, values) => {
      const wasRunning = this.isRunning;
      this.isRunning = false;
      try {
        return next(target, values);
      } finally {
        this.isRunning = wasRunning;
      }
    };
  }
}

const running = new AsyncLocalStorage<readonly AdviceActivity[]>();

/** Other calls go on while this advice waits, so a flag would not do. */
export class AsynchronousActivity implements AdviceActivity {
  constructor(private readonly advice: AdviceFunction) {}

  get isRunning(): boolean {
    return running.getStore()?.includes(this) === true;
  }

  run(joinPoint: JoinPoint): unknown {
    return running.run([...(running.getStore() ?? []), this], this.advice, joinPoint);
  }

  outside(next: Invocation): Invocation {
    return (target, values) =>
      running.run(running.getStore()?.filter((each) => each !== this) ?? [], next, target, values);
  }
}
