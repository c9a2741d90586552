const NOTATION = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;
const MAX_LENGTH = 2000;

/** An exact number: `units` divided by ten to the power of `scale`. Its fraction has no trailing zeros. */
export class Decimal {
  private constructor(
    readonly units: bigint,
    readonly scale: number,
  ) {}

  static of(units: bigint, scale = 0): Decimal {
    if (scale < 0) return new Decimal(units * 10n ** BigInt(-scale), 0);
    for (; scale > 0 && units % 10n === 0n; scale--) units /= 10n;
    return new Decimal(units, scale);
  }

  /** Takes a bigint, a text such as `-1.5e2`, or a number, which stands for the digits that it prints as. */
  static from(value: unknown): Decimal | undefined {
    if (typeof value === 'bigint') return new Decimal(value, 0);
    const text = typeof value === 'number' ? String(value) : value;
    const match = typeof text === 'string' && text.length <= MAX_LENGTH ? NOTATION.exec(text) : null;
    if (match === null) return undefined;
    const [, sign, whole, fraction = '', exponent = 0] = match;
    return Decimal.of(BigInt(`${sign}${whole}${fraction}`), fraction.length - Number(exponent));
  }

  compare(other: Decimal): -1 | 0 | 1 {
    const scale = Math.max(this.scale, other.scale);
    const difference = this.#unitsAt(scale) - other.#unitsAt(scale);
    return difference < 0n ? -1 : difference > 0n ? 1 : 0;
  }

  negated(): Decimal {
    return new Decimal(-this.units, this.scale);
  }

  /** Without the digits beyond a number of decimal places. */
  truncated(scale: number): Decimal {
    return scale >= this.scale ? this : Decimal.of(this.units / 10n ** BigInt(this.scale - scale), scale);
  }

  /** Whether a `number` has all of its digits. */
  fitsNumber(): boolean {
    return Decimal.from(Number(this.toString()))?.compare(this) === 0;
  }

  /** With all of its digits, and at least so many decimal places. */
  toString(places = 0): string {
    const scale = Math.max(places, this.scale);
    const units = this.#unitsAt(scale);
    const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
    const unsigned = scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
    return units < 0n ? `-${unsigned}` : unsigned;
  }

  #unitsAt(scale: number): bigint {
    return this.units * 10n ** BigInt(scale - this.scale);
  }
}
