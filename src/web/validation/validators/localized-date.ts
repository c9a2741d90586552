import { patternFor } from './locale-option.ts';

const SAMPLE = Date.UTC(2024, 1, 3, 4, 5, 6);
const DAY = 86_400_000;

/** A test for whether a text is a date or time as the locale writes it. Lenient reading takes any separators. */
export function localizedDateTest(
  locale: string,
  style: Pick<Intl.DateTimeFormatOptions, 'dateStyle' | 'timeStyle'>,
  strict: boolean,
): (text: string) => boolean {
  const format = new Intl.DateTimeFormat(locale, {
    ...style,
    timeZone: 'UTC',
    calendar: 'gregory',
    numberingSystem: 'latn',
  });
  const namesOf = (type: string, count: number, timeAt: (index: number) => number): string[] =>
    Array.from({ length: count }, (_, index) => format.formatToParts(timeAt(index))).map(
      (parts) => parts.find((part) => part.type === type)?.value.toLowerCase() ?? '',
    );
  const names: Partial<Record<string, string[]>> = {
    month: namesOf('month', 12, (month) => Date.UTC(2024, month)),
    weekday: namesOf('weekday', 7, (day) => SAMPLE + day * DAY),
    dayPeriod: namesOf('dayPeriod', 24, (hour) => Date.UTC(2024, 0, 1, hour)),
  };
  const patterns = format.formatToParts(SAMPLE).map(({ type, value }) => {
    if (type === 'literal') return strict ? patternFor(value) : '\\D*?';
    if (type === 'timeZoneName') return '[\\p{L}\\d +:/_-]{1,60}';
    if (!/^\d+$/.test(value)) return `(?<${type}>${(names[type] ?? [value]).map(patternFor).join('|')})`;
    const digits = type === 'year' ? '1,4' : '1,2';
    return `(?<${type}>\\d{${strict && value.length === 2 ? 2 : digits}})${strict ? '' : '(?!\\d)'}`;
  });
  const pattern = new RegExp(strict ? `^${patterns.join('')}$` : `^\\D*?${patterns.join('')}`, 'iu');
  return (text) => {
    const fields = text.length <= 200 ? pattern.exec(text)?.groups : undefined;
    return fields !== undefined && isPossible(fields, names.month!);
  };
}

function isPossible(fields: Partial<Record<string, string>>, monthNames: readonly string[]): boolean {
  const { year = '2024', month = '1', day = '1', hour = '1', minute = '0', second = '0', dayPeriod } = fields;
  const monthIndex = /^\d+$/.test(month) ? Number(month) - 1 : monthNames.indexOf(month.toLowerCase());
  const date = new Date(Date.UTC(Number(year) + (year.length <= 2 ? 2000 : 0), monthIndex, Number(day)));
  const isOnTheClock = dayPeriod === undefined ? Number(hour) < 24 : Number(hour) >= 1 && Number(hour) <= 12;
  return date.getUTCMonth() === monthIndex && isOnTheClock && Number(minute) < 60 && Number(second) < 60;
}
