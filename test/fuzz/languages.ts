import { parsePointcut } from '../../src/core/aop/pointcuts/pointcut-parser.ts';
import { parseYaml } from '../../src/core/configuration/yaml/yaml-parser.ts';
import { compile, EelContext } from '../../src/eel.ts';
import { Fluid } from '../../src/fluid.ts';
import { parseXliff } from '../../src/web/i18n/xliff.ts';
import type { Syntax } from './mutation.ts';

export interface Language extends Syntax {
  readonly name: string;
  /** Valid sources, from which the mutations start. */
  readonly samples: readonly string[];
  readonly mostLength: number;
  read(source: string): unknown;
}

const words = (text: string): string[] => [' ', ...text.split(' ')];
/** From `open…close`. */
const pairsOf = (...texts: string[]): [string, string][] => texts.map((text) => text.split('…') as [string, string]);

const yaml: Language = {
  name: 'YAML',
  samples: [
    "Neos:\n  Flow:\n    http:\n      hosts: [a, 'b.c']\n      limit: 8M # size\n      uri: ~\n",
    "- name: Post\n  uriPattern: 'posts/{post}(.{@format})'\n  defaults: { '@action': show, page: 1 }\n- a\n- - b\n",
    'base: &base\n  a: 0x1F\n  b: &b [1_000.5e3, 2020-01-02 03:04:05 +01:00]\nother:\n  <<: [*base]\n  c: [*b, *b]\n',
    'text: |-\n  one\n   two\nfolded: >+\n  three\n\nquoted: "a\\u00e4\\n\nb"\nlist: [a,\nb]\ndash: - c\n',
    '%YAML 1.2\n---\n? key\n: !!str 1\nb: !!binary aGk=\nc: !!float 1\nd: !!map { e: ! f }\n...\n',
    '{ a: [b: c, { d: e }], "f": \'g\' }',
  ],
  tokens: [
    ...words(': - ? , [ ] { } # & * &a *a *b ! !! | > |9 \' " \\ % @ ` << --- ... 1 _ . a'),
    '\n',
    ': ',
    '- ',
    '\n  ',
  ],
  pairs: pairsOf('[…]', '{a: …}', '- …', '? …', 'a: …', '&a […]', '"…"', '[a: …]', 'a: - b\n…', '[\n…]\n'),
  mostLength: 50_000,
  read: (source) => parseYaml(source, 'Settings.yaml'),
};

const inXliff = (body: string): string =>
  `<?xml version="1.0"?>\n<xliff version="1.2"><file original="Main" source-language="en"><body>${body}</body></file></xliff>`;

const xliff: Language = {
  name: 'XLIFF',
  samples: [
    inXliff(
      '<trans-unit id="a"><source>A &amp; &#228;</source><target><![CDATA[<b>]]><g id="1">B</g></target></trans-unit>',
    ),
    inXliff(
      '<group restype="x-gettext-plurals"><trans-unit id="b[0]"><source>one</source></trans-unit><trans-unit id="b[1]"><target>{0}</target></trans-unit></group>',
    ),
    '<!DOCTYPE x [<!ENTITY a "b">]><!-- c --><x:xliff xmlns:x="urn:x"><x:file><x:trans-unit id="a" /></x:file></x:xliff>',
  ],
  tokens: words(
    '< > </ /> = " \' & ; &a; &#0; &#x110000; <!-- --> <![CDATA[ ]]> <? ?> <!DOCTYPE [ ] [9] : a <file/> <source> id="a"',
  ),
  pairs: pairsOf('<g>…</g>', '<file>…</file>', '<trans-unit id="a">…</trans-unit>', '<source>…</source>', '[…]'),
  mostLength: 200_000,
  read: (source) => parseXliff(source, 'Main.xlf'),
};

const engine = new Fluid({
  files: { 'Components/Box/Box.html': '[<f:slot />]', 'Partials/A.html': '{a}', 'Layouts/A.html': '{a}' },
});

const fluid: Language = {
  name: 'Fluid',
  samples: [
    '<f:if condition="{a} == \'a\' && !({list.0} > 1 || b)"><f:then>{a}</f:then><f:else if="{b}">c</f:else></f:if>',
    '<f:for each="{list}" as="item" iteration="i">{item -> f:format.raw() -> f:format.trim()}{map.{item}}</f:for>',
    "{f:if(condition: a, then: '{f:count(subject: {0: a, b: {c: \\'d\\'}})}', else: 1)} {a ? b : 'c'} {1 + a * 2} {a as integer}",
    '{namespace x=Acme\\X}{namespace y*}{escaping off}<f:layout name="A" /><f:section name="s"><y:z /></f:section>',
    '<html xmlns:f="http://typo3.org/ns/TYPO3/CMS/Fluid/ViewHelpers" data-namespace-typo3-fluid="true">{a}</html>',
    '<f:switch expression="{a}"><f:case value="a"><c:box>{a}</c:box></f:case><f:defaultCase /></f:switch>',
    '<f:argument name="a" type="string" /><![CDATA[{{{a}}} {a}]]><f:comment><f:x></f:comment><style>a { b: c }</style>',
    '<f:variable name="b" value="{a: 1}" /><f:alias map="{c: b}"><f:render partial="A" arguments="{_all}" /></f:alias>',
  ],
  tokens: words(
    '{ } ( ) < > " \' \\ , : . = ? ! | % + - 0 a as -> && || == {a} {{{ }}} <![CDATA[ ]]> /> <f: f:or( a:a, a="a" xmlns: {namespace {escaping <f:else/> ->f:format.raw() <f:case\tvalue="a"/> <f:else\tif="{a}"/>',
  ),
  pairs: pairsOf(
    ...'{…} (…) {a:…} {a.…} !… <![CDATA[…]]> <c:box>…</c:box> <f:comment>…</f:comment>'.split(' '),
    '<f:if condition="{a}">…</f:if>',
    '<f:for each="{list}" as="a">…</f:for>',
    "{f:or(content: '…')}",
  ),
  mostLength: 100_000,
  // The list has one item, so that nested loops stay short.
  read: (source) => engine.renderString(source, { a: 'a', list: ['a'], map: { a: 1 } }),
};

const context = new EelContext({ a: 1, list: [1], map: { a: 'a' } });

const eel: Language = {
  name: 'Eel',
  samples: [
    "a + 2.5 * -(list[0] % 3) >= 1 && !map.a || not null ? 'b\\'' : \"c\"",
    "{a: [1, true, {}], 'b': map['a'].b}",
    'Array.map(list, (x, i) => x + i) and (y => y) or String.trim(map.a)',
  ],
  tokens: words('( ) [ ] { } , : . ? ! - + * / % == <= && || => \' " \\ a 1 not and or true a( .a +a ,a [0] x=> a?a:'),
  pairs: pairsOf('(…)', '[…]', '{a:…}', 'a(…)', 'a[…]', 'a?…:a', 'a=>…', '!…', 'a+(…)'),
  mostLength: 90_000,
  read: (source) => compile(source)(context),
};

const pointcut: Language = {
  name: 'pointcut',
  samples: [
    'method(public Acme\\Blog\\.*Controller->(edit|update)Action(post.author == current.user, a in (1, "b", (null))))',
    'class((?i)Acme\\[A-Z]+\\w{1,3}) && !(within(Acme\\Base) || filter(Acme\\Filter)) && Acme\\Aspect->name',
    'classAnnotatedWith(Neos\\Flow\\Annotations\\Entity) || methodAnnotatedWith(session(autoStart == true))',
    "setting(Acme.Blog.mode = 'a\\'b') && evaluate(this.count >= -1.5e3, current.a.b matches ('a'))",
    'method(.*->(?<a>get|[[:alpha:]]\\d++)(?!x)\\Qa\\E\\p{L}\\x{41}())',
  ],
  tokens: words(
    '( ) [ ] { } ! && || -> , . * + ? | ^ $ # \' " \\ = == in a 1 (? (?i) (?x) {2} [: \\Q \\1 this. &&class(a)',
  ),
  pairs: pairsOf('(…)', '!…', '[…]', '(?:…)+', '(?>…)', '(?=…)', 'class(…)', '"…"'),
  mostLength: 19_000,
  read: (source) => parsePointcut(source),
};

export const LANGUAGES = [yaml, xliff, fluid, eel, pointcut];
