// The Table page beside other engines, and how parsing time grows. It measures dist/, as tsx adds code to closures.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { measureRates, median, report } from '../measure.ts';

interface Table {
  title: string;
  rows: { title: string; author: { name: string }; stock: number; tags: string[] }[];
}

const { Fluid } = (await import(
  new URL('../../dist/fluid/index.js', import.meta.url).href
)) as typeof import('../../src/fluid.ts');
const peer = createRequire(new URL('../peers/', import.meta.url));
const workload = join(import.meta.dirname, '../workload');
const table = JSON.parse(readFileSync(join(workload, 'table.json'), 'utf8')) as Table;

const folder = (name: string): string[] => [join(workload, 'Resources/Private', name)];
const fluid = new Fluid({
  templateRootPaths: folder('Templates'),
  layoutRootPaths: folder('Layouts'),
  partialRootPaths: folder('Partials'),
  reload: false,
});

const page = (title: string, rows: string): string =>
  `<!DOCTYPE html>\n<html lang="en">\n<head><meta charset="utf-8"><title>${title}</title></head>\n` +
  `<body><header><h1>${title}</h1></header><main><table>${rows}</table></main></body>\n</html>\n`;

const SPECIAL = /[&<>"']/;
const ENTITIES: string[] = Object.assign([], { 34: '&quot;', 38: '&amp;', 39: '&#039;', 60: '&lt;', 62: '&gt;' });

function escape(text: string): string {
  if (!SPECIAL.test(text)) return text;
  let escaped = '';
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code !== 34 && code !== 38 && code !== 39 && code !== 60 && code !== 62) continue;
    escaped += text.slice(copied, index) + ENTITIES[code];
    copied = index + 1;
  }
  return escaped + text.slice(copied);
}

function byHand({ title, rows }: Table): string {
  let html = '';
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index]!;
    html += `<tr class="${index % 2 ? 'even' : 'odd'}"><td>${index + 1}</td><td>${escape(row.title)}</td><td>`;
    html += `${escape(row.author.name)}</td><td>${row.stock > 0 ? `${row.stock} left` : 'sold out'}</td><td>`;
    for (const tag of row.tags) html += `<span>${escape(tag)}</span>`;
    html += '</td></tr>\n';
  }
  return page(escape(title), html);
}

const pug = peer('pug').compile(`mixin row(row, index)
  tr(class=index % 2 ? 'even' : 'odd')
    td= index + 1
    td= row.title
    td= row.author.name
    td
      if row.stock > 0
        | #{row.stock} left
      else
        | sold out
    td
      each tag in row.tags
        span= tag
doctype html
html(lang="en")
  head
    meta(charset="utf-8")
    title= title
  body
    header
      h1= title
    main
      table
        each row, index in rows
          +row(row, index)`) as (data: Table) => string;

const eta = new (peer('eta').Eta)({ autoTrim: false });
eta.loadTemplate('@page', page('<%= it.title %>', '<%~ it.body %>'));
eta.loadTemplate(
  '@table',
  `<% layout('@page') %><% it.rows.forEach((row, index) => { %><%~ include('@row', { row, index }) %><% }) %>`,
);
eta.loadTemplate(
  '@row',
  `<tr class="<%= it.index % 2 ? 'even' : 'odd' %>"><td><%= it.index + 1 %></td><td><%= it.row.title %></td>` +
    '<td><%= it.row.author.name %></td><td><% if (it.row.stock > 0) { %><%= it.row.stock %> left<% } else { %>sold out' +
    '<% } %></td><td><% for (const tag of it.row.tags) { %><span><%= tag %></span><% } %></td></tr>\n',
);

const handlebars = peer('handlebars').create();
handlebars.registerHelper({
  parity: (index: number) => (index % 2 ? 'even' : 'odd'),
  cycle: (index: number) => index + 1,
});
handlebars.registerPartial(
  'row',
  '<tr class="{{parity @index}}"><td>{{cycle @index}}</td><td>{{title}}</td><td>{{author.name}}</td><td>{{#if stock}}' +
    '{{stock}} left{{else}}sold out{{/if}}</td><td>{{#each tags}}<span>{{this}}</span>{{/each}}</td></tr>\n',
);
const handlebarsTable = handlebars.compile(page('{{title}}', '{{#each rows}}{{> row}}{{/each}}'));

const engines: Record<string, () => string | Promise<string>> = {
  Fluid: () => fluid.render('Table', table),
  'Fluid, rows from a promise': () => fluid.render('Table', { ...table, rows: Promise.resolve(table.rows) }),
  'Hand-written': () => byHand(table),
  Pug: () => pug(table),
  Eta: () => eta.render('@table', table),
  Handlebars: () => handlebarsTable(table),
};

// The engines differ in line breaks and in how they write an apostrophe.
const normalized = (html: string): string => html.replaceAll('\n', '').replace(/&#0?39;|&#x27;/g, "'");
const expected = readFileSync(join(workload, 'table.expected.html'), 'utf8');
assert.equal(await engines.Fluid!(), expected);
for (const [name, render] of Object.entries(engines))
  assert.equal(normalized(await render()), normalized(expected), name);

const flattening = (render: () => string | Promise<string>) => () => {
  const html = render();
  return typeof html === 'string' ? Buffer.byteLength(html) : html.then((text) => Buffer.byteLength(text));
};
const contenders = Object.fromEntries(Object.entries(engines).map(([name, render]) => [name, flattening(render)]));
report('Table page, renders a second', await measureRates(contenders), 'Pug');

async function firstRenderTime(source: string): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round < 5; round++) {
    const start = performance.now();
    await new Fluid().renderString(`${round}${source}`);
    times.push(performance.now() - start);
  }
  return median(times);
}

const row = readFileSync(join(folder('Partials')[0]!, 'Row.html'), 'utf8');
for (const [title, piece, count] of [
  ['rows of the table', row, 100],
  ['unclosed braces', '{a ', 10_000],
] as const) {
  const [small, large] = [
    await firstRenderTime(`${piece.repeat(count)}}`),
    await firstRenderTime(`${piece.repeat(count * 10)}}`),
  ];
  report(
    `Parse, compile and render ${title}, milliseconds`,
    { [`${count}`]: small, [`${count * 10}`]: large },
    `${count}`,
  );
}
