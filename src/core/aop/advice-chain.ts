import { callUnawaited } from '../../base/execution/index.ts';
import { SynchronousActivity, type AdviceActivity } from './advice-activity.ts';
import type { AdvisableMethod } from './advisable-methods.ts';
import type { AdviceKind } from './decorators.ts';
import { JoinPoint, type Invocation } from './join-point.ts';
import { holds, type Match } from './pointcuts/match.ts';

/** Advice as it applies to one method. A guard is like `before` advice, but outside of everything else. */
export interface AppliedAdvice {
  readonly kind: AdviceKind | 'guard';
  /** Such as `Acme\Blog\Audit->record`. */
  readonly name: string;
  readonly match: Match;
  readonly activity: AdviceActivity;
}

/**
 * Nests the advice around the method: guards, before, around, the method, afterReturning or afterThrowing, after.
 * It waits only for real promises, so a lazy query that a method returns stays lazy.
 */
export function buildChain(
  method: AdvisableMethod,
  advice: readonly AppliedAdvice[],
  original: Invocation,
): Invocation {
  const ofKind = (...kinds: AppliedAdvice['kind'][]): AppliedAdvice[] =>
    kinds.flatMap((kind) => advice.filter((each) => each.kind === kind));
  let chain = original;
  for (const around of ofKind('around').reverse()) chain = withAround(method, around, chain);
  chain = withBefore(method, ofKind('before'), chain);
  chain = withAfter(method, ofKind('afterReturning', 'after'), ofKind('afterThrowing', 'after'), chain);
  chain = withBefore(method, ofKind('guard'), chain);
  if (method.facts.async) return alwaysAsynchronous(chain);
  return mayGoUnawaited(method, advice) ? (target, values) => callUnawaited(() => chain(target, values)) : chain;
}

/** Whether advice may delay a method whose caller sees no reason to wait. */
function mayGoUnawaited({ facts }: AdvisableMethod, advice: readonly AppliedAdvice[]): boolean {
  if (facts.returnType.kind === 'undefined') return true;
  return (
    facts.returnType.kind === 'unknown' && advice.some(({ activity }) => !(activity instanceof SynchronousActivity))
  );
}

function withAround(method: AdvisableMethod, { match, activity }: AppliedAdvice, next: Invocation): Invocation {
  const proceed = activity.outside(next);
  return (target, values) => {
    const joinPoint = new JoinPoint(method, target, values, proceed);
    return !activity.isRunning && holds(match, joinPoint) ? activity.run(joinPoint) : next(target, values);
  };
}

function withBefore(method: AdvisableMethod, advice: readonly AppliedAdvice[], next: Invocation): Invocation {
  if (advice.length === 0) return next;
  return (target, values) => {
    const waiting = runInTurn(advice, new JoinPoint(method, target, values));
    return waiting ? waiting.then(() => next(target, values)) : next(target, values);
  };
}

function withAfter(
  method: AdvisableMethod,
  onResult: readonly AppliedAdvice[],
  onError: readonly AppliedAdvice[],
  next: Invocation,
): Invocation {
  if (onResult.length + onError.length === 0) return next;
  const succeed = (joinPoint: JoinPoint, result: unknown): unknown => {
    joinPoint.result = result;
    return runInTurn(onResult, joinPoint)?.then(() => result) ?? result;
  };
  const fail = (joinPoint: JoinPoint, error: unknown): unknown => {
    joinPoint.error = error;
    const waiting = runInTurn(onError, joinPoint);
    if (waiting) return waiting.then(() => Promise.reject(error));
    throw error;
  };
  return (target, values) => {
    const joinPoint = new JoinPoint(method, target, values);
    let outcome: unknown;
    try {
      outcome = next(target, values);
    } catch (error) {
      return fail(joinPoint, error);
    }
    if (!(outcome instanceof Promise)) return succeed(joinPoint, outcome);
    return outcome.then(
      (result) => succeed(joinPoint, result),
      (error) => fail(joinPoint, error),
    );
  };
}

function runInTurn(advice: readonly AppliedAdvice[], joinPoint: JoinPoint, from = 0): Promise<unknown> | undefined {
  for (let index = from; index < advice.length; index++) {
    const { match, activity } = advice[index]!;
    const outcome = !activity.isRunning && holds(match, joinPoint) ? activity.run(joinPoint) : undefined;
    if (outcome instanceof Promise) return outcome.then(() => runInTurn(advice, joinPoint, index + 1));
  }
  return undefined;
}

/** The caller of an `async` method gets a promise, whatever its advice returns or throws. */
function alwaysAsynchronous(chain: Invocation): Invocation {
  return (target, values) => {
    try {
      return Promise.resolve(chain(target, values));
    } catch (error) {
      return Promise.reject(error);
    }
  };
}
