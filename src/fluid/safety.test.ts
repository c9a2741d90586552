import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import fc from 'fast-check';
import { assertEscapes, hostileText, type EscapingOptions } from '../../test/support/escaping.ts';
import { defineViewHelper, Fluid, MillraceError } from '../fluid.ts';
import { builtInViewHelpers } from './view-helpers/built-in.ts';

const RAW = ['format.cdata', 'format.raw', 'format.stripTags', 'inline'];

const element = defineViewHelper({
  tag: true,
  render: (_, context) => context.createTag('p').wrap(context.renderChildren()),
});

const fluid = new Fluid({
  files: {
    'Partials/P.html': '{v}',
    'Layouts/P.html': '{text}',
    'Layouts/Default.html': '{text}',
    'Components/Box/Box.html': '<f:argument name="v" type="mixed" optional="1" />{v}<f:slot /><f:slot name="v" />',
  },
  viewHelpers: { x: { element } },
  constants: { P: '<x1>' },
});

describe('no value reaches the output unescaped', () => {
  const render = (source: string, variables: object): Promise<string> => fluid.renderString(source, variables);
  const helpers = builtInViewHelpers();
  const options: Record<string, EscapingOptions> = {
    case: { around: '<f:switch expression="{text}">§</f:switch>' },
    defaultCase: { around: '<f:switch expression="1">§</f:switch>' },
    fragment: { around: '<c:box>§</c:box>' },
    'format.htmlspecialchars': { fixed: { keepQuotes: '0' } },
  };

  for (const [name, helper] of Object.entries(helpers)) {
    if (RAW.includes(name)) continue;
    test(`through f:${name}`, () => assertEscapes(render, `f:${name}`, helper, options[name]));
  }

  test('through a tag', () => assertEscapes(render, 'x:element', element));

  test('except through those that say that they are raw', async () => {
    for (const name of RAW)
      await assert.rejects(assertEscapes(render, `f:${name}`, helpers[name]!), /Property failed/, name);
  });

  test('through expressions, branches, partials and components, however they nest', async () => {
    const printed = fc.constantFrom(
      '{text}',
      '{1 ? text : 0}',
      '{0 ? 1 : text}',
      '{text ?: 1}',
      '{text as string}',
      '{map.{text}}',
      '<![CDATA[{{{text}}}]]>',
      '{f:if(condition: 1, then: text)}',
      "{f:if(condition: 0, else: '{0 ? 1 : text}')}",
      '<f:render partial="P" arguments="{v: text}" />',
      '<f:render partial="No" optional="1" default="{text}" />',
      '<c:box v="{text}" />',
      '<f:for each="{map}" key="k" as="v">{k}{v}</f:for>',
    );
    const wrapper = fc.constantFrom(
      '<f:if condition="0"><f:else>§</f:else></f:if>',
      '<f:variable name="w">§</f:variable>{w}',
      '<c:box>§</c:box>',
      '<c:box><f:fragment name="v">§</f:fragment></c:box>',
      '<f:render partial="P" contentAs="v">§</f:render>',
      '<f:format.nl2br>§</f:format.nl2br>',
      '<f:format.trim>§</f:format.trim>',
      '<f:spaceless>§</f:spaceless>',
      '<f:or>§</f:or>',
      '<x:element>§</x:element>',
      '<f:format.raw></f:format.raw>§',
    );
    await fc.assert(
      fc.asyncProperty(printed, fc.array(wrapper, { maxLength: 4 }), hostileText, async (inner, wrappers, text) => {
        const source = wrappers.reduce((content, around) => around.replace('§', content), inner);
        const output = await render(source, { text, map: { [text]: text } });
        assert.match(output, /x1/);
        assert.doesNotMatch(output, /[<"']x1/);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

test('no template text runs as JavaScript', async (t) => {
  const sources: string[] = [];
  const original = Function;
  t.after(() => (globalThis.Function = original));
  globalThis.Function = new Proxy(original, {
    construct: (target, parameters: string[]) => (sources.push(parameters.at(-1)!), new target(...parameters)),
  });

  const breakout = fc.string({ unit: fc.constantFrom(...'"\'`\\;+,)]}\n\u2028', '${', '*/', '//'), maxLength: 3 });
  const payload = fc
    .tuple(breakout, fc.constantFrom('intruder()', 'a.intruder', 'a-intruder'), breakout)
    .map((parts) => parts.join(''));
  const place = fc.constantFrom(
    '§{a}',
    '{a}§',
    '{§}',
    '{a.§}',
    '{a.{§}}',
    '{a + §}',
    "{a ? '§' : §}",
    '{a as §}',
    '<![CDATA[§{{{§}}}]]>',
    '<f:if condition="§">§</f:if>',
    '<f:if condition="{a} == \'§\'" then="§" />',
    '<f:variable name="§" value="§" />',
    '<f:for each="{a}" as="§" key="§" iteration="§">{§}</f:for>',
    '<f:alias map="{\'§\': a}">{§}</f:alias>',
    '<f:section name="§">§{a}</f:section><f:render section="§" contentAs="§" arguments="{\'§\': \'§\'}" />',
    '<f:argument name="§" type="§" default="§" />',
    '<x:element §="§" data="{\'§\': a}" />',
    "{f:or(content: '§')}",
    '<f:switch expression="§"><f:case value="§">§</f:case></f:switch>',
    '<c:box v="§"><f:fragment name="§" /></c:box>',
  );
  let compiled = 0;
  await fc.assert(
    fc.asyncProperty(place, payload, async (template, text) => {
      // A promise has the version that waits compiled too.
      await fluid
        .renderString(
          template.replaceAll('§', () => text),
          { a: Promise.resolve([1]) },
        )
        .catch((error) => {
          if (!(error instanceof MillraceError)) throw error;
        });
      for (const source of sources.splice(0)) {
        if (source.includes('intruder')) compiled++;
        assert.doesNotMatch(source.replace(/"(?:[^"\\\n]|\\.)*"/g, '""'), /intruder/i);
      }
    }),
    { seed: 1, numRuns: 1500 },
  );
  assert.ok(compiled > 500, `only ${compiled} functions held the text`);
});
