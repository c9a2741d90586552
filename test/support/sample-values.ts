// A field of every type, with random values for it and the way in which a person would type those.
import type { Random } from './generated.ts';

export const SAMPLE_CLASSES = `
  @valueObject() export class Email {
    readonly address: string;
    constructor(value: string) { this.address = value; Object.freeze(this); }
  }
  @valueObject() export class Isbn {
    #digits: string;
    constructor(digits: string) { this.#digits = digits; }
    get digits() { return this.#digits; }
    toString() { return this.#digits; }
  }
  @valueObject() export class Stay {
    constructor(readonly note: string | null, readonly from: Date, readonly nights: Integer = 0) { Object.freeze(this); }
  }
  export interface Branch { at: Date; weight: bigint; children: Branch[] }`;

export interface Setting {
  readonly random: Random;
  readonly create: (name: string, ...values: unknown[]) => object;
  /** The zone in which the application shows dates. */
  readonly timeZone: string;
  readonly engine: string;
}

export interface SampleField {
  readonly declaration: string;
  value(setting: Setting): unknown;
  /** Its ViewHelpers, if a form can show it. */
  readonly inputs?: string;
  /** A text that somebody types, and the value that it means. */
  typed?(setting: Setting): readonly [text: string, value: unknown];
  /** Texts that must come back at the field. */
  readonly refused?: readonly string[];
  /** What must be the same about the value, if not all of it. */
  essence?(value: never, setting: Setting): unknown;
}

const PIECES = [
  'a',
  'Z',
  '0',
  ' ',
  'ß',
  '日',
  '😀',
  '"',
  "'",
  '<',
  '&amp;',
  '\\',
  '%',
  '?',
  ',',
  '\t',
  '\u00a0',
  '\u2028',
];
const BREAKS = ['\n', '\r\n', '\r'];
const FLOATS = [0, 0.1 + 0.2, 1.234, 1e21, 1e-7, 2 ** 53, 2 ** 63, -1.5, 5e-324, Number.MAX_VALUE];
const [FIRST_TIME, LAST_TIME] = [Date.parse('0001-01-03'), Date.parse('9999-12-29')];

const listOf = <T>(random: Random, item: () => T, most = 3): T[] =>
  Array.from({ length: random.integer(0, most) }, item);
const text = (random: Random, pieces = PIECES): string => listOf(random, () => random.pick(pieces), 8).join('');
const lines = (random: Random): string => text(random, [...PIECES, ...BREAKS, ...BREAKS]);
const digits = (random: Random, most: number): string => listOf(random, () => random.integer(0, 9), most).join('');
const whole = (random: Random, most: number): bigint => BigInt(digits(random, most)) * random.pick([1n, -1n]);
const orNull = <T>(random: Random, value: T): T | null => (random.chance(0.25) ? null : value);
const asTyped = (value: unknown) => [String(value), value] as const;

function float(random: Random): number {
  return random.chance(0.3) ? random.pick(FLOATS) : (random.fraction() - 0.5) * 10 ** random.integer(-20, 20);
}

function decimal(random: Random, wholeDigits: number, scale: number): string {
  const unsigned = `${BigInt(digits(random, wholeDigits))}.${digits(random, scale).padEnd(scale, '0')}`;
  return Number(unsigned) > 0 && random.chance(0.3) ? `-${unsigned}` : unsigned;
}

function instant(random: Random, step = 1): Date {
  const time = random.chance(0.3) ? random.integer(FIRST_TIME, LAST_TIME) : random.integer(-3e12, 4e12);
  return new Date(Math.floor(time / step) * step);
}

const formatters = new Map<string, Intl.DateTimeFormat>();

/** By Intl, so that it owes nothing to the code under test. */
export function wallClockOf(date: Date, timeZone: string): string {
  if (!formatters.has(timeZone)) {
    formatters.set(timeZone, new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' }));
  }
  return formatters.get(timeZone)!.format(date).padStart(19, '0').replace(' ', 'T');
}

function anything(setting: Setting, depth = 2): unknown {
  const { random, create } = setting;
  const inner = (): unknown => anything(setting, depth - 1);
  const key = (): string =>
    random.pick(['0', '1', 'a', '__proto__', '__stored_as', '__value_object_type', text(random)]);
  const simple = [
    () => random.pick([null, true, false, Number.NaN, -0, Infinity, '2026-12-24T00:00:00.000Z', '12']),
    () => float(random),
    () => lines(random),
    () => whole(random, 30),
    () => instant(random),
    () => Buffer.from(listOf(random, () => random.integer(0, 255))),
    () => create('Email', text(random)),
  ];
  const nested = [
    () => listOf(random, () => (random.chance(0.1) ? undefined : inner())),
    () => new Set(listOf(random, inner)),
    () => new Map(listOf(random, () => [inner(), inner()])),
    () => Object.fromEntries(listOf(random, () => [key(), inner()])),
  ];
  return random.pick(depth > 0 && random.chance(0.6) ? nested : simple)();
}

function branch(random: Random, depth = 2): object {
  const children = listOf(random, () => branch(random, depth - 1), depth);
  return { at: instant(random), weight: whole(random, 25), children };
}

const input = (name: string, type = 'text'): string => `<f:form.textfield property="${name}" type="${type}" />`;

export const SAMPLE_FIELDS: Record<string, SampleField> = {
  line: {
    declaration: `@column({ length: 40 }) line = ''`,
    value: ({ random }) => lines(random),
    inputs: input('line'),
    typed: ({ random }) => asTyped('😀'.repeat(random.integer(1, 40))),
    refused: ['a'.repeat(41), `a${' '.repeat(40)}`, 'a\0b'],
  },
  poem: {
    declaration: '@column({ length: 40 }) poem: string | null = null',
    value: ({ random }) => orNull(random, lines(random)),
    inputs: '<f:form.textarea property="poem" />',
    typed: () => asTyped('a\n'.repeat(20)),
    refused: [`${'a\n'.repeat(20)}a`],
  },
  prose: {
    declaration: `@column({ type: 'text' }) prose?: string`,
    value: ({ random }) => orNull(random, lines(random)) ?? undefined,
    inputs: '<f:form.hidden property="prose" />',
    typed: ({ random }) => asTyped(`b${text(random)}`),
  },
  small: {
    declaration: `@column({ type: 'smallint' }) small: Integer = 0`,
    value: ({ random }) => random.integer(-32_768, 32_767),
    inputs: input('small', 'number'),
    refused: ['32768', '-32769', ''],
  },
  count: {
    declaration: 'count: Integer | null = null',
    value: ({ random }) => orNull(random, random.integer(-(2 ** 31), 2 ** 31 - 1)),
    inputs: input('count'),
    typed: ({ random }) => random.pick([[' 12 ', 12], ['1e3', 1000], ['', null], asTyped(-(2 ** 31))] as const),
    refused: ['1.000', '1,000', '1 000', '1.5', '2147483648', '1.00000000000000000001'],
  },
  big: {
    declaration: 'big = 0n',
    value: ({ random }) => random.pick([whole(random, 18), 2n ** 63n - 1n, -(2n ** 63n)]),
    inputs: input('big'),
    typed: ({ random }) => asTyped(whole(random, 18)),
    refused: [String(2n ** 63n), '1.000'],
  },
  bigText: {
    declaration: `@column({ type: 'bigint' }) bigText: string | null = null`,
    value: ({ random }) => orNull(random, String(whole(random, 18))),
    inputs: input('bigText'),
    typed: ({ random }) => random.pick([['', null], asTyped(String(whole(random, 18)))] as const),
    refused: ['many', '1.5', '1.000'],
  },
  ratio: {
    declaration: 'ratio = 0.5',
    value: ({ random }) => float(random),
    inputs: input('ratio', 'number'),
    typed: ({ random }) => asTyped(float(random)),
    refused: ['1.000,5', '1,000.5', '1e999', '9007199254740993'],
  },
  price: {
    declaration: `@column({ type: 'decimal', precision: 10, scale: 2 }) price = '0.00'`,
    value: ({ random }) => decimal(random, 8, 2),
    inputs: input('price'),
    typed: ({ random }) => random.pick([[' 1.5 ', '1.50'], asTyped(decimal(random, 8, 2))] as const),
    refused: ['1.000', '1.005', '100000000', '1.000,50', 'free', ''],
  },
  weight: {
    declaration: `@column({ type: 'decimal', precision: 12, scale: 3 }) weight = 0`,
    value: ({ random }) => Number(decimal(random, 9, 3)),
    inputs: input('weight', 'number'),
    typed({ random }) {
      const typed = decimal(random, 3, 3);
      return [typed, Number(typed)];
    },
    refused: ['0.0001', '1e9'],
  },
  balance: {
    declaration: `@column({ type: 'decimal', precision: 30, scale: 18 }) balance = '0'`,
    value: ({ random, engine }) =>
      engine === 'sqlite' ? `${decimal(random, 6, 9)}000000000` : decimal(random, 12, 18),
    inputs: input('balance'),
  },
  flag: {
    declaration: 'flag: boolean | null = null',
    value: ({ random }) => orNull(random, random.chance(0.5)),
    inputs: '<f:form.checkbox property="flag" value="1" />',
  },
  level: {
    declaration: 'level: 0.30000000000000004 | 2 | null = null',
    value: ({ random }) => random.pick([0.1 + 0.2, 2, null]),
    inputs: '<f:for each="{levels}" as="level"><f:form.radio property="level" value="{level}" /></f:for>',
  },
  at: {
    declaration: 'at = new Date()',
    value: ({ random }) => instant(random, 1000),
    inputs: input('at', 'datetime-local'),
    // The middle of a minute, so that it never stands for the time that was shown.
    typed: ({ random, timeZone }) => asTyped(`${wallClockOf(instant(random), timeZone).slice(0, 17)}30`),
    refused: ['2026-02-30T10:00', '2026', '24122026', '12/24/2026', '24.12.26', ''],
    essence: (at: Date | string, { timeZone }) => (at instanceof Date ? wallClockOf(at, timeZone) : at),
  },
  seen: {
    declaration: 'seen: Date | null = null',
    value: ({ random }) => orNull(random, instant(random, 1000)),
    inputs: input('seen'),
  },
  exact: {
    declaration: '@column({ precision: 3 }) exact = new Date()',
    value: ({ random }) => instant(random),
    inputs: input('exact', 'datetime-local'),
  },
  due: {
    declaration: 'due: Date | null = null',
    value: ({ random }) => orNull(random, instant(random, 1000)),
    inputs: input('due', 'date'),
  },
  day: {
    declaration: `@column({ type: 'date' }) day = new Date()`,
    value: ({ random }) => instant(random),
    inputs: input('day', 'date'),
    typed({ random, timeZone }) {
      const day = wallClockOf(new Date(random.integer(-2e12, 4e12)), timeZone).slice(0, 10);
      return [random.pick([day, day.replaceAll('-', ''), day.split('-').reverse().join('.')]), day];
    },
    essence: (day: Date | string, { timeZone }) =>
      day instanceof Date ? wallClockOf(day, timeZone).slice(0, 10) : day,
  },
  bytes: {
    declaration: 'bytes: Uint8Array | null = null',
    value: ({ random }) => orNull(random, Buffer.from(listOf(random, () => random.integer(0, 255), 20))),
  },
  email: {
    declaration: 'email: Email | null = null',
    value: ({ random, create }) => orNull(random, create('Email', text(random))),
  },
  isbn: {
    declaration: 'isbn: Isbn | null = null',
    value: ({ random, create }) => orNull(random, create('Isbn', `9${digits(random, 12)}`)),
    inputs: input('isbn'),
    typed: ({ create }) => ['123', create('Isbn', '123')],
    refused: ['1'.repeat(256)],
    essence: String,
  },
  stay: {
    declaration: 'stay: Stay | null = null',
    value: ({ random, create }) =>
      orNull(random, create('Stay', orNull(random, lines(random)), instant(random, 1000), random.integer(0, 9))),
    inputs: `<f:form.textarea property="stay.note" />${input('stay.from', 'date')}`,
  },
  stays: {
    declaration: 'stays: Stay[] = []',
    value: ({ random, create }) => listOf(random, () => create('Stay', 'a\0\ud83d', instant(random), 1)),
  },
  days: { declaration: 'days: Date[] = []', value: ({ random }) => listOf(random, () => instant(random)) },
  marks: {
    declaration: 'marks: { note: string | null; dates: Date[] } = { note: null, dates: [] }',
    value: ({ random }) => ({ note: orNull(random, lines(random)), dates: [instant(random)] }),
    inputs: input('marks.note') + input('marks.dates.0', 'date'),
  },
  tree: {
    declaration: 'tree: Branch = { at: new Date(), weight: 0n, children: [] }',
    value: ({ random }) => branch(random),
  },
  lookups: {
    declaration: 'lookups: { ids: Set<bigint>; names: Map<number, Date>; either: Date | string } | null = null',
    value: ({ random }) => ({
      ids: new Set(listOf(random, () => whole(random, 25))),
      names: new Map(listOf(random, () => [float(random), instant(random)])),
      either: random.pick([instant(random), instant(random).toJSON()]),
    }),
  },
  details: {
    declaration: 'details: Record<string, unknown> = {}',
    value: (setting) => ({ a: anything(setting), b: anything(setting) }),
  },
  legacy: {
    declaration: `@column({ type: 'array' }) legacy: Record<string, unknown> = {}`,
    value: (setting) => Object.fromEntries(listOf(setting.random, () => anything(setting)).entries()),
  },
  weekdays: {
    declaration: `@column({ type: 'simple_array' }) weekdays: number[] = []`,
    value: ({ random }) => listOf(random, () => float(random)),
  },
  words: {
    declaration: `@column({ type: 'simple_array' }) words: string[] = []`,
    value: ({ random }) => listOf(random, () => `w${lines(random).replaceAll(',', '')}`),
  },
};
