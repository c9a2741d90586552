/** PHP's `round()`: a half goes away from zero, judged by the number's decimal digits, so 1.005 gives 1.01. */
export function roundHalfUp(value: number, decimals: number): number {
  if (!Number.isFinite(value) || (Number.isInteger(value) && decimals >= 0)) return value;
  const scaled = shift(Math.abs(value), decimals);
  if (scaled >= 1e15) return value;
  return Math.sign(value) * shift(Math.round(Number(scaled.toPrecision(15))), -decimals);
}

/** Multiplies by a power of ten without a rounding error. */
function shift(value: number, places: number): number {
  const [mantissa, exponent] = value.toExponential().split('e');
  return Number(`${mantissa}e${Number(exponent) + Math.max(-999, Math.min(999, places))}`);
}

/** All digits of a finite number's magnitude, as C prints them: an exact tie goes to the even digit. */
export function fixedDigits(value: number, decimals: number): string {
  const size = Math.abs(value);
  if (size >= 1e21) return BigInt(size) + (decimals > 0 ? `.${'0'.repeat(decimals)}` : '');
  // oxlint-disable-next-line oxc/number-arg-out-of-range -- the limit has been 100 since ES2018
  const exact = size.toFixed(100);
  const cut = exact.indexOf('.') + 1 + decimals;
  const isTieAboveEven = /^50*$/.test(exact.slice(cut)) && /[02468]\.?$/.test(exact.slice(0, cut));
  return isTieAboveEven ? exact.slice(0, decimals === 0 ? cut - 1 : cut) : size.toFixed(decimals);
}

/** PHP's `number_format()`. */
export function formatNumber(value: number, decimals: number, point: string, thousands: string): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  const rounded = roundHalfUp(value, decimals);
  const [whole, fraction] = fixedDigits(rounded, Math.max(0, Math.min(100, decimals))).split('.');
  const grouped = whole!.replace(/\B(?=(?:\d{3})+$)/g, () => thousands);
  return (rounded < 0 ? '-' : '') + grouped + (fraction === undefined ? '' : point + fraction);
}
