/** Takes one step of a condition's path. */
export type PropertyReader = (owner: unknown, name: string) => unknown;

/** What a runtime condition can see of a call. A `JoinPoint` is one. */
export interface Call {
  readonly target: unknown;
  /** Defaults to `conditionProperty`. */
  readonly readProperty?: PropertyReader;
  getArgument(name: string): unknown;
}

export type Condition = (call: Call) => boolean;

/** Whether a pointcut applies to a method: never, always, or to the calls that meet a condition. */
export type Match = boolean | Condition;

export function holds(match: Match, call: Call): boolean {
  return typeof match === 'boolean' ? match : match(call);
}

export function both(left: Match, right: Match): Match {
  if (typeof left === 'boolean') return left && right;
  if (typeof right === 'boolean') return right && left;
  return (call) => left(call) && right(call);
}

export function either(left: Match, right: Match): Match {
  if (typeof left === 'boolean') return left || right;
  if (typeof right === 'boolean') return right || left;
  return (call) => left(call) || right(call);
}

export function negated(match: Match): Match {
  return typeof match === 'boolean' ? !match : (call) => !match(call);
}
