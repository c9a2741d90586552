import assert from 'node:assert/strict';
import fc from 'fast-check';
import { MillraceError } from '../../src/base/errors/errors.ts';
import type { ArgumentDefinition } from '../../src/fluid/arguments.ts';
import { describe, type Implementation } from '../../src/fluid/descriptor.ts';

/** Holds each character that must be escaped, directly before a mark that survives a change of case. */
export const hostileText = fc
  .tuple(fc.stringMatching(/^[a-z \n&;]{0,3}$/), fc.shuffledSubarray(['<x1>', '"x1', "'x1"], { minLength: 3 }))
  .map(([noise, marks]) => `a${noise}${marks.join('-')}`);

const TEXTS = ['{text}', '{later}', '{stringable}', 'a{text}', '{1 ? text : 0}'];
const COLLECTIONS = ['{list}', '{map}', '{rows}', '{0: text, v: text}'];
/** What makes a name find something: a variable that the content prints, or a partial, layout or constant. */
const NAMES = ['v', 'P'];

function valuesFor({ type, oneOf }: ArgumentDefinition): string[] {
  if (oneOf) return oneOf.map(String);
  if (type === 'boolean') return ['0', '1'];
  if (type === 'integer' || type === 'float') return ['1', '2', '40', '{text}'];
  if (type === 'string') return [...NAMES, ...NAMES, ...TEXTS];
  return type === 'mixed' ? [...TEXTS, ...TEXTS, ...COLLECTIONS, '1'] : COLLECTIONS;
}

export interface EscapingOptions {
  /** A template with `§` where the ViewHelper stands. */
  readonly around?: string;
  /** Arguments that are always given, as written. Undefined leaves one out. */
  readonly fixed?: Readonly<Record<string, string | undefined>>;
  /** For a ViewHelper that is documented to leave some quotes alone. */
  readonly unescaped?: RegExp;
}

/** Feeds hostile values to the arguments and the content of a ViewHelper, in tag and inline syntax. */
export async function assertEscapes(
  render: (source: string, variables: object) => Promise<string>,
  name: string,
  helper: Implementation,
  { around = '§', fixed = {}, unescaped = /[<"']x1/i }: EscapingOptions = {},
): Promise<void> {
  const descriptor = describe(helper);
  const definitions = [...descriptor.arguments].filter(([key]) => !(key in fixed));
  if (descriptor.allowsAdditionalArguments) definitions.push(['title', { type: 'mixed' }]);
  const required = definitions.filter(([, each]) => each.required);
  // With many arguments at once, nearly every call would be refused for one of them.
  const given = fc
    .subarray(definitions, { maxLength: Math.min(3, definitions.length) })
    .chain((some) =>
      fc.record(
        Object.fromEntries([...required, ...some].map(([key, each]) => [key, fc.constantFrom(...valuesFor(each))])),
      ),
    );
  const content = fc.constantFrom(
    '',
    '{v}{text}',
    '<f:then>{text}</f:then><f:else>{text}</f:else>',
    ...TEXTS,
    '{list}',
    '{map}',
  );

  const attempt = (source: string, text: string): Promise<string | undefined> =>
    render(source, variablesWith(text)).catch((error: unknown) => {
      if (error instanceof MillraceError) return undefined;
      throw error;
    });

  let rendered = 0;
  await fc.assert(
    fc.asyncProperty(given, content, fc.boolean(), hostileText, async (values, children, isInline, text) => {
      const pairs = Object.entries({ ...values, ...fixed }).filter(([, value]) => value !== undefined);
      const call = isInline
        ? `{${/^\{\w+\}$/.test(children) ? `${children.slice(1, -1)} -> ` : ''}${name}(${pairs.map(([key, value]) => `${key}: '${value}'`).join()})}`
        : `<${name} ${pairs.map(([key, value]) => `${key}="${value}"`).join(' ')}>${children}</${name}>`;
      const source = around.replace('§', () => call);
      // What gives a collection cannot be printed, so its items are.
      const output =
        (await attempt(source, text)) ?? (await attempt(`<f:join><f:flatten>${source}</f:flatten></f:join>`, text));
      if (output === undefined) return;
      rendered++;
      assert.doesNotMatch(output, unescaped);
    }),
    { seed: 1, numRuns: 100 },
  );
  assert.ok(rendered >= 5, `${name} rendered only ${rendered} times`);
}

function variablesWith(text: string): object {
  return {
    text,
    later: Promise.resolve(text),
    stringable: new (class {
      toString = (): string => text;
    })(),
    list: [text, text],
    map: { [text]: text },
    rows: [{ v: text }],
  };
}
