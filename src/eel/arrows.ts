export type Arrow = (...values: unknown[]) => unknown;

const arrows = new WeakSet<object>();

/** Marks a function as written in an expression. */
export function markAsArrow(arrow: Arrow): Arrow {
  arrows.add(arrow);
  return arrow;
}

export function isArrow(value: unknown): value is Arrow {
  return arrows.has(value as object);
}

/** The value as an expression sees it. A function of the host is none: a helper could call it without being allowed to. */
export function visible(value: unknown): unknown {
  return typeof value === 'function' && !isArrow(value) ? null : (value ?? null);
}
