import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { bootKernel } from '../../../src/application/boot.ts';
import { localeService } from '../../../src/web/i18n/services.ts';
import { standardViewHelpers } from '../../../src/web/views/view-helpers/services.ts';
import { runInExecution } from '../../../src/base/execution/execution.ts';
import { Fluid } from '../../../src/fluid/fluid.ts';
import { createProject } from '../../support/project.ts';

const rootPath = createProject({
  'Packages/Acme.Blog/Resources/Private/Translations/de/Main.xlf': `<xliff version="1.2"><file><body>
    <trans-unit id="hello"><source>Hello</source><target>&lt;Hallo&gt; {0,Acme\\Blog\\Shout,!}</target></trans-unit>
    <trans-unit id="empty"><source/></trans-unit>
  </body></file></xliff>`,
  'Packages/Acme.Blog/Classes/Shout.ts': `export class Shout {
    format(value: string, locale: string, [mark]: string[]) { return value.toLocaleUpperCase(locale) + mark; }
  }`,
});
const kernel = await bootKernel({ rootPath, context: 'Testing' });
after(() => kernel.shutdown());

const fluid = new Fluid({ files: {}, viewHelpers: { f: standardViewHelpers(kernel) } });
const variables = { day: new Date(2024, 1, 9, 15, 4), html: '<b>"R&D"</b>', list: ['<i>'] };
const render = (template) =>
  runInExecution(() => {
    localeService(kernel).currentLocale = 'de';
    return fluid.renderString(template, variables, { host: { request: { packageKey: 'Acme.Blog' } } });
  });

for (const [template, expected] of [
  ['<f:translate id="hello" arguments="{0: \'a&b\'}" />', '&lt;Hallo&gt; A&amp;B!'],
  ['[<f:translate id="empty">unused</f:translate>]', '[]'],
  [
    '<f:format.date forceLocale="true" localeFormatType="date" localeFormatLength="long">{day}</f:format.date>',
    '9. Februar 2024',
  ],
  [
    "{day -> f:format.date(forceLocale: true, cldrFormat: 'EEEE')} {day -> f:format.date(forceLocale: false)}",
    'Freitag 2024-02-09',
  ],
  ["{f:format.date(date: 1500000000, format: 'U')}", '1500000000'],
  ['<f:format.date format="U"> 1500000000 </f:format.date> <f:format.date format="U" date="-5" />', '1500000000 -5'],
  ['<f:format.date>20240209</f:format.date>', '2024-02-09'],
  ['<f:format.number forceLocale="{true}">1234.5678</f:format.number>', '1.234,568'],
  ['<f:format.bytes forceLocale="de" value="1572864" />', '1,5 MB'],
  ['<f:format.currency forceLocale="de" currencySign="€">-1234.5</f:format.currency>', '-1.234,50\u00a0€'],
  ['<f:format.currency forceLocale="en" currencySign="¥" currencyCode="JPY">1234.5</f:format.currency>', '¥1,235'],
  ['<f:format.padding padLength="8" padString="🍰-" padType="both">tea</f:format.padding>', '🍰-tea🍰-🍰'],
  ['{html -> f:format.stripTags()}', '&quot;R&amp;D&quot;'],
  [
    '<f:format.htmlentities doubleEncode="false">&amp; &nope; &#39; ♦ Ω</f:format.htmlentities>',
    '&amp; &amp;nope; &#39; &diams; &Omega;',
  ],
  [
    '<f:format.htmlentitiesDecode keepQuotes="true">&quot;&yuml;&#0;&#x110000;</f:format.htmlentitiesDecode>',
    '&quot;ÿ&#0;&#x110000;',
  ],
  ['[{missing -> f:format.identifier()}]', '[]'],
  [
    "{list -> f:debug(title: '<')}",
    '<pre class="millrace-debug"><strong>&lt;</strong>\n[ &#039;&lt;i&gt;&#039; ]</pre>',
  ],
  ['{day -> f:debug(typeOnly: true)}', '<pre class="millrace-debug">Date</pre>'],
]) {
  test(template, async () => assert.equal(await render(template), expected));
}

for (const [template, code] of [
  ['<f:format.currency forceLocale="de">1</f:format.currency>', 'FLUID_INVALID_ARGUMENT'],
  ['<f:format.padding padLength="9999999999">a</f:format.padding>', 'FLUID_INVALID_ARGUMENT'],
  ['{html -> f:format.identifier()}', 'FLUID_INVALID_ARGUMENT'],
  ["{day -> f:format.date(forceLocale: 'German')}", 'LOCALE_INVALID'],
]) {
  test(`${template} is an error in its line`, () => assert.rejects(render(`\n${template}`), { code, line: 2 }));
}
