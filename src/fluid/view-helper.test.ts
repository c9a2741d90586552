import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import {
  ConditionViewHelper,
  defineArguments,
  defineViewHelper,
  Fluid,
  TagViewHelper,
  ViewHelper,
  type ArgumentDefinition,
  type Arguments,
  type RenderContext,
  type ViewHelperCollection,
} from '../fluid.ts';

const render = (x: ViewHelperCollection, source: string, variables?: object): Promise<string> =>
  new Fluid({ viewHelpers: { x } }).renderString(source, variables);

class GreetViewHelper extends ViewHelper {
  static override arguments = defineArguments({ name: { type: 'string', required: true } });
  static contentArgument = 'name';

  render({ name }: Arguments<typeof GreetViewHelper>): string {
    return `Hello ${name}`;
  }
}

describe('a ViewHelper', () => {
  test('works as a tag, inline and in a chain, and is escaped once', async () => {
    const source = '<x:greet name="{a}" /> <x:greet>{a}</x:greet> {x:greet(name: a)} {a -> x:greet()}';
    assert.equal(await render({ greet: GreetViewHelper }, source, { a: '&' }), Array(4).fill('Hello &amp;').join(' '));
  });

  test('is found by a declared namespace', async () => {
    const fluid = new Fluid({ viewHelpers: { 'Acme\\Blog\\ViewHelpers': { 'text.greet': GreetViewHelper } } });
    for (const source of [
      '{namespace b=Acme\\Blog\\ViewHelpers}<b:text.greet name="you" />',
      '{namespace b=Acme\\Blog\\ViewHelpers\\Text}<b:greet name="you" />',
      '<html xmlns:b="http://typo3.org/ns/Acme/Blog/ViewHelpers" data-namespace-typo3-fluid="true"><b:text.greet name="you" /></html>',
    ]) {
      assert.equal(await fluid.renderString(source), 'Hello you');
    }
    await assert.rejects(fluid.renderString('<b:text.greet name="you" />'), { code: 'FLUID_UNKNOWN_NAMESPACE' });
  });

  test('may replace a built-in one', async () => {
    const fluid = new Fluid({ viewHelpers: { f: { render: GreetViewHelper } } });
    assert.equal(await fluid.renderString('<f:if condition="1"><f:render name="you" /></f:if>'), 'Hello you');
  });

  test('inherits arguments', async () => {
    class Loud extends GreetViewHelper {
      static override arguments = defineArguments({ times: { type: 'integer', default: 2 } });

      override render(args) {
        return super.render(args) + '!'.repeat(args.times);
      }
    }
    assert.equal(await render({ loud: Loud }, '<x:loud>you</x:loud>'), 'Hello you!!');
  });

  test('may be asynchronous, and runs in the order of the template', async () => {
    let calls = 0;
    const next = defineViewHelper({ render: () => setImmediate(`<${++calls}>`) });
    const source = '{x:next()}<f:for each="{0: 1, 1: 2}" as="i">{x:next() -> f:format.raw()}</f:for>';
    assert.equal(await render({ next }, source), '&lt;1&gt;<2><3>');
  });

  test('renders its children any number of times, with variables that only they see', async () => {
    const repeat = defineViewHelper({
      escapeOutput: false,
      arguments: { times: { type: 'integer', required: true } },
      render: async ({ times }, context) =>
        (await Promise.all(Array.from({ length: times }, (_, n) => context.renderChildren({ n })))).join(''),
    });
    const source =
      '<x:repeat times="3"><i>{text}{n}</i></x:repeat>{n}<x:repeat times="0"><f:render partial="Gone" /></x:repeat>';
    assert.equal(
      await render({ repeat }, source, { text: Promise.resolve('&'), n: '.' }),
      '<i>&amp;0</i><i>&amp;1</i><i>&amp;2</i>.',
    );
  });

  test('gets its content as text, and never the raw items of a collection', async () => {
    const bold = defineViewHelper({
      escapeOutput: false,
      render: async (_, context) => `<b>${await context.renderText()}</b>`,
    });
    assert.equal(
      await render({ bold }, '<x:bold />{a -> x:bold()}{false -> x:bold()}', { a: '<' }),
      '<b></b><b>&lt;</b><b></b>',
    );
    await assert.rejects(render({ bold }, '{a -> x:bold()}', { a: ['<'] }), { code: 'FLUID_INVALID_VALUE', line: 1 });
  });

  test('reads and sets variables, and has a store and a host for each render', async () => {
    const count = defineViewHelper({
      render(_, { store, variables, host }) {
        store.set('count', Number(store.get('count') ?? 0) + 1);
        variables.set('last', `${host}${variables.get('item')}${store.get('count')}`);
      },
    });
    const fluid = new Fluid({ viewHelpers: { x: { count } } });
    const source = '<f:for each="{0: \'a\', 1: \'b\'}" as="item"><x:count /></f:for>{last}';
    for (const host of ['p', 'q']) assert.equal(await fluid.renderString(source, {}, { host }), `${host}b2`);
  });

  test('takes undefined arguments only if it says so', async () => {
    const any = defineViewHelper({
      allowsAdditionalArguments: true,
      render: (_, context) => Object.entries(context.additionalArguments).join(';'),
    });
    assert.equal(await render({ any }, '<x:any a="1" b-c="{d}" />', { d: 2 }), 'a,1;b-c,2');
    await assert.rejects(render({ greet: GreetViewHelper }, '<x:greet a="1" />'), { code: 'FLUID_UNKNOWN_ARGUMENT' });
  });
});

describe('an argument', () => {
  async function received(definition: ArgumentDefinition, value: unknown): Promise<unknown> {
    const seen: unknown[] = [];
    const take = defineViewHelper({ arguments: { a: definition }, render: ({ a }) => seen.push(a) });
    await render({ take }, '<x:take a="{value}" />', { value });
    return seen[0];
  }

  test('is converted to its type', async () => {
    const date = new Date();
    for (const [definition, value, expected] of [
      [{ type: 'string' }, 1.5, '1.5'],
      [{ type: 'string' }, new URL('http://localhost/'), 'http://localhost/'],
      [{ type: 'integer' }, '7.9', 7],
      [{ type: 'float' }, '7.9', 7.9],
      [{ type: 'boolean' }, 'false', false],
      [{ type: 'list' }, new Set([1]), [1]],
      [{ type: 'dictionary' }, new Map([['a', 1]]), { a: 1 }],
      [{ type: Date }, Promise.resolve(date), date],
      [{ type: 'integer', default: 3 }, null, 3],
      [{ type: 'string', required: true, nullable: true }, null, undefined],
      [{ type: 'string', escape: true }, '<', '&lt;'],
    ] as const) {
      assert.deepEqual(await received(definition, value), expected);
    }
  });

  test('is refused if it does not fit', async () => {
    for (const [definition, value, reason] of [
      [{ type: 'string' }, [], /"a" of x:take must be of type string, but is a collection/],
      [{ type: 'list' }, 'a', /type list, but is a string/],
      [{ type: Date }, new URL('http://localhost/'), /type Date, but is an instance of URL/],
      [{ type: 'string', required: true }, null, /but is null/],
      [{ type: 'string', oneOf: ['a', 'b'] }, 'c', /type a \| b, but is "c"/],
    ] as const) {
      await assert.rejects(received(definition, value), { code: 'FLUID_INVALID_ARGUMENT', reason, line: 1, column: 1 });
    }
  });

  test('is not awaited if it is lazy', async () => {
    const query = new Promise(() => {});
    const is = defineViewHelper({ arguments: { a: { type: 'mixed', lazy: true } }, render: ({ a }) => a === query });
    assert.equal(await render({ is }, '<x:is a="{query}" />', { query }), '1');
  });
});

describe('a tag', () => {
  class ButtonViewHelper extends TagViewHelper {
    static override arguments = defineArguments({ type: { type: 'string', default: 'button', attribute: true } });

    render(_: Arguments<typeof ButtonViewHelper>, context: RenderContext) {
      return context.createTag('button').wrap(context.renderChildren());
    }
  }
  const x = {
    button: ButtonViewHelper,
    rule: defineViewHelper({ tag: true, render: (_, context) => context.createTag('hr') }),
  };

  test('takes any attribute, and escapes them and its content', async () => {
    assert.equal(
      await render(x, '<x:button data="{id: a}" aria="{label: a}" title="{a}"><b>{a}</b></x:button>', {
        a: Promise.resolve('"'),
      }),
      '<button data-id="&quot;" aria-label="&quot;" title="&quot;" type="button"><b>&quot;</b></button>',
    );
  });

  test('leaves out attributes that are false or null', async () => {
    assert.equal(await render(x, '<x:rule hidden="{true}" inert="{false}" id="{nothing}" />'), '<hr hidden="" />');
  });

  test('refuses a key that is no name of an attribute', async () => {
    for (const source of ['<x:rule additionalAttributes="{map}" />', '<x:rule data="{map}" />']) {
      await assert.rejects(render(x, source, { map: { 'a onclick': 'b' } }), { code: 'FLUID_INVALID_ARGUMENT' });
    }
  });
});

describe('a condition', () => {
  class IfEvenViewHelper extends ConditionViewHelper {
    static override arguments = defineArguments({ n: { type: 'integer', required: true } });

    verdict({ n }: Arguments<typeof IfEvenViewHelper>): boolean {
      return n % 2 === 0;
    }
  }
  const later = defineViewHelper({ arguments: IfEvenViewHelper.arguments, verdict: async ({ n }) => n % 2 === 0 });

  test('has the branches of f:if, whether it waits or not', async () => {
    for (const even of [IfEvenViewHelper, later]) {
      for (const [source, expected] of Object.entries({
        '<x:even n="2">{a}</x:even><x:even n="1">no</x:even>': '&lt;',
        '<x:even n="1"><f:then>a</f:then><f:else if="{a}">b</f:else><f:else>c</f:else></x:even>': 'b',
        '{x:even(n: 1, then: 1, else: a)}': '&lt;',
        '<f:if condition="!{x:even(n: 1)}">odd</f:if>': 'odd',
      })) {
        assert.equal(await render({ even }, source, { a: '<' }), expected);
      }
    }
  });
});
