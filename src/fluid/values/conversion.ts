import { escapeHtml } from '../../base/text/index.ts';
import { isNumeric, isStringable, toBoolean, toText } from '../../php/index.ts';

/** Escapes what has a text of its own, and lets numbers, collections and other objects through. */
export function escapeValue(value: unknown): unknown {
  return typeof value === 'string' || isStringable(value) ? escapeHtml(toText(value)) : value;
}

/** The truth of a whole condition, for which `'false'` and every spelling of zero are false too. */
export function isTruthy(value: unknown): boolean {
  if (typeof value !== 'string') return toBoolean(value);
  if (isNumeric(value)) return Number(value) !== 0;
  return value !== '' && (value.length !== 5 || value.toLowerCase() !== 'false');
}
