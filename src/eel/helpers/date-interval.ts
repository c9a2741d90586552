import { clockAt, shiftDate, type Shift } from '../../php/index.ts';
import { eelError } from '../errors.ts';

const DURATION = /^P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/;
const DAY = 86_400_000;

/** A span of time, with the short field names that expressions written for PHP read. */
export class DateInterval {
  readonly y: number;
  readonly m: number;
  readonly d: number;
  readonly h: number;
  readonly i: number;
  readonly s: number;

  /**
   * @param invert 1 if the span leads into the past.
   * @param days The whole days in all, known only for a difference.
   */
  constructor(
    sizes: Shift,
    readonly invert = 0,
    readonly days: number | false = false,
  ) {
    [this.y, this.m, this.d, this.h, this.i, this.s] = sizes;
  }

  static parse(duration: string): DateInterval {
    const match = DURATION.exec(duration);
    if (!match) {
      throw eelError('EEL_INVALID_VALUE', `"${duration}" is not a duration.`, {
        hint: 'Write it like P1M2D or PT30M.',
      });
    }
    const size = (index: number): number => Number(match[index] ?? 0);
    return new DateInterval([size(1), size(2), size(3) * 7 + size(4), size(5), size(6), size(7)]);
  }

  static between(from: Date, to: Date): DateInterval {
    const invert = from > to ? 1 : 0;
    const [start, end] = [clockAt(invert ? to : from, undefined), clockAt(invert ? from : to, undefined)];
    const after = (months: number): number => shiftDate(start, [0, months, 0, 0, 0, 0], 'UTC').getTime();
    let months = (end.getUTCFullYear() - start.getUTCFullYear()) * 12 + end.getUTCMonth() - start.getUTCMonth();
    while (months > 0 && after(months) > +end) months--;
    const rest = new Date(Math.abs(+end - after(months)));
    const time = [rest.getUTCHours(), rest.getUTCMinutes(), rest.getUTCSeconds()] as const;
    const sizes: Shift = [Math.floor(months / 12), months % 12, Math.floor(+rest / DAY), ...time];
    return new DateInterval(sizes, invert, Math.floor(Math.abs(+end - +start) / DAY));
  }

  appliedTo(date: Date, direction: 1 | -1): Date {
    const sign = this.invert ? -direction : direction;
    return shiftDate(date, [this.y, this.m, this.d, this.h, this.i, this.s].map((size) => size * sign) as Shift);
  }

  /** `%d days`, `%H:%I`, `%R%a`: a capital letter pads to two digits. */
  format(format: string): string {
    const sign = this.invert ? '-' : '';
    const others = { a: this.days === false ? '(unknown)' : this.days, R: sign || '+', r: sign, '%': '%' };
    return format.replace(/%([ymdhisYMDHISaRr%])/g, (_, letter: string) => {
      if (letter in others) return String(others[letter as keyof typeof others]);
      return String(this[letter.toLowerCase() as 'y']).padStart(letter < 'a' ? 2 : 1, '0');
    });
  }

  allowsCallOfMethod(method: string): boolean {
    return method === 'format';
  }
}
