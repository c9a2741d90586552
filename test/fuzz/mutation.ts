import type { Random } from '../support/generated.ts';

/** What a mutation needs to know about a format. */
export interface Syntax {
  /** Its signs and words. */
  readonly tokens: readonly string[];
  /** What opens and what closes a level of nesting. */
  readonly pairs: readonly (readonly [open: string, close: string])[];
}

export const ODD_TEXTS = [
  ...'\0\t\n\r\v\x7f\x85\xa0\u2028\ufeff\uffffäß日😀İ',
  '\ud83d',
  '\udc00',
  '\r\n',
  ...'__proto__ constructor prototype toString valueOf then length'.split(' '),
  ...'-0 -1 1e999 0x10 4294967295 9007199254740993 NaN $& ${a} {0} %s %'.split(' '),
];

/** From 1 to `most`, with each order of magnitude as likely as the next. */
export function magnitude(random: Random, most: number): number {
  return Math.max(1, Math.round(most ** random.fraction()));
}

/** A few small changes and, at times, one that blows the text up to about `mostLength` characters. */
export function mutate(random: Random, original: string, syntax: Syntax, mostLength: number): string {
  let text = original;
  for (let count = random.integer(0, 4); count > 0; count--) text = changed(random, text, syntax);
  return random.chance(0.1) ? inflated(random, text, syntax, mostLength) : text;
}

function changed(random: Random, text: string, syntax: Syntax): string {
  const [head, middle, tail] = cut(random, text);
  return random.pick([
    () => head + tail,
    () => head,
    () => head + middle + middle + tail,
    () => head + tokenOf(random, syntax) + tail,
    () => head + tokenOf(random, syntax) + middle + tail,
    () => head + tokenOf(random, syntax) + tokenOf(random, syntax) + middle + tail,
    () => head + cut(random, text)[1] + middle + tail,
  ])();
}

function inflated(random: Random, text: string, syntax: Syntax, mostLength: number): string {
  const [head, middle, tail] = cut(random, text);
  const length = random.chance(0.4) ? mostLength : magnitude(random, mostLength);
  const [open, close] = random.pick<() => readonly [string, string]>([
    () => random.pick(syntax.pairs),
    () => [random.pick(syntax.pairs)[0], ''],
    () => [middle, ''],
    () => [tokenOf(random, syntax), ''],
    () => [tokenOf(random, syntax) + tokenOf(random, syntax), ''],
    () => [tokenOf(random, syntax), tokenOf(random, syntax)],
  ])();
  const times = Math.ceil(length / (open.length + close.length || 1));
  return head + open.repeat(times) + middle + close.repeat(times) + tail;
}

function tokenOf(random: Random, { tokens }: Syntax): string {
  return random.pick(random.chance(0.15) ? ODD_TEXTS : tokens);
}

function cut(random: Random, text: string): [head: string, middle: string, tail: string] {
  const start = random.integer(0, text.length);
  const end = start + magnitude(random, 60) - 1;
  return [text.slice(0, start), text.slice(start, end), text.slice(end)];
}

/** A text for a report, with each long repetition written once. */
export function abridged(text: string): string {
  const folded = text.replace(/([^]{1,80}?)\1{19,}/g, (all, unit: string) => `«${unit}»×${all.length / unit.length}`);
  return JSON.stringify(folded.slice(0, 600));
}
