/** Whether a magnitude with this whole part and a fraction goes up, in each of PHP's rounding modes. */
const ROUNDS_UP = {
  HalfAwayFromZero: (fraction) => fraction >= 0.5,
  HalfTowardsZero: (fraction) => fraction > 0.5,
  HalfEven: (fraction, whole) => fraction > 0.5 || (fraction === 0.5 && whole % 2 === 1),
  HalfOdd: (fraction, whole) => fraction > 0.5 || (fraction === 0.5 && whole % 2 === 0),
  TowardsZero: () => false,
  AwayFromZero: (fraction) => fraction > 0,
  NegativeInfinity: (fraction, _whole, isNegative) => fraction > 0 && isNegative,
  PositiveInfinity: (fraction, _whole, isNegative) => fraction > 0 && !isNegative,
} satisfies Record<string, (fraction: number, whole: number, isNegative: boolean) => boolean>;

export const ROUNDING_MODES = Object.keys(ROUNDS_UP) as (keyof typeof ROUNDS_UP)[];

/** PHP's `round()`. It goes by a number's decimal digits, so 1.005 is a half and gives 1.01. */
export function round(value: number, decimals: number, mode: keyof typeof ROUNDS_UP = 'HalfAwayFromZero'): number {
  if (!Number.isFinite(value) || (Number.isInteger(value) && decimals >= 0)) return value;
  const scaled = Number(shift(Math.abs(value), decimals).toPrecision(15));
  if (scaled >= 1e15) return value;
  const whole = Math.floor(scaled);
  return Math.sign(value) * shift(whole + Number(ROUNDS_UP[mode](scaled - whole, whole, value < 0)), -decimals);
}

export function roundHalfUp(value: number, decimals: number): number {
  return round(value, decimals, 'HalfAwayFromZero');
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
