// Random values of every field type go through store, load, an edit form and store again.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { parse } from 'node-html-parser';
import { httpServer } from '../../../src/http/server/services.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import { bootDomain, statementsOf } from '../../support/domain.ts';
import { forEachSeed, generatedTimeout, type Random } from '../../support/generated.ts';
import { SAMPLE_CLASSES, SAMPLE_FIELDS, type Setting } from '../../support/sample-values.ts';
import { createSite } from '../../support/web.ts';

const PROCESS_ZONES = ['UTC', 'Europe/Berlin', 'America/Los_Angeles', 'Pacific/Kiritimati', 'America/Sao_Paulo'];
/** A zone whose clocks are ever set back cannot store the repeated hour, so the database's never are. */
const SETTINGS = [
  { i18n: { timeZone: null }, stored: 'UTC' },
  { i18n: { timeZone: 'Australia/Lord_Howe', defaultLocale: 'de' }, stored: 'Etc/GMT+8' },
  { i18n: { timeZone: 'America/St_Johns' }, stored: 'Etc/GMT-9' },
];
const FIELDS = Object.entries(SAMPLE_FIELDS);

const rootPath = createSite({
  'Classes/Domain/Model/Sample.ts': `
    import { column, entity, valueObject, type Integer } from 'millrace';
    ${SAMPLE_CLASSES}
    @entity() export class Sample { ${FIELDS.map(([, field]) => field.declaration).join(';\n')} }`,
  'Classes/Controller/SampleController.ts': `
    import { ActionController, PersistenceManager } from 'millrace';
    import { Sample } from '../Domain/Model/Sample.ts';
    export class SampleController extends ActionController {
      constructor(private readonly persistence: PersistenceManager) { super(); }
      editAction(sample: Sample) { this.view.assign('sample', sample).assign('levels', [0.1 + 0.2, 2]); }
      updateAction(sample: Sample) { this.persistence.update(sample); return 'saved'; }
    }`,
  'Resources/Private/Templates/Sample/Edit.html': `<f:form action="update" objectName="sample" object="{sample}">
    ${FIELDS.map(([, field]) => field.inputs ?? '').join('')}</f:form>`,
});

/** What a browser sends for the form, by the rules of HTML. */
function submissionOf(html: string): Map<string, string> {
  const entries = new Map<string, string>();
  for (const field of parse(html.replace(/\r\n?/g, '\n')).querySelectorAll('input, textarea')) {
    const type = field.getAttribute('type');
    if ((type === 'checkbox' || type === 'radio') && !field.hasAttribute('checked')) continue;
    const value = type === undefined ? field.text.replace(/^\n/, '') : (field.getAttribute('value') ?? '');
    entries.set(field.getAttribute('name')!, type === 'text' ? value.replaceAll('\n', '') : value);
  }
  return entries;
}

async function bootEditor(url: string, { i18n, stored }: (typeof SETTINGS)[number]) {
  const persistence = { backendOptions: { url }, timeZone: stored };
  const site = await bootDomain(rootPath, 'Acme.Site', { settings: { Neos: { Flow: { i18n, persistence } } } });
  const send = (path: string, init?: RequestInit) =>
    httpServer(site.kernel).fetch(new Request(`http://localhost${path}`, init));
  const submit = (entries: Iterable<readonly [string, string]>) => {
    const body = new URLSearchParams(
      [...new Map(entries)].map(([name, text]) => [name, text.replaceAll('\n', '\r\n')]),
    );
    return send('/sample/update', { method: 'POST', body });
  };
  return { ...site, send, submit, timeZone: i18n.timeZone };
}

async function roundTrip(editor: Awaited<ReturnType<typeof bootEditor>>, random: Random, engine: string) {
  const { manager, create, request } = editor;
  process.env.TZ = random.pick(PROCESS_ZONES);
  const setting: Setting = { random, create, engine, timeZone: editor.timeZone ?? process.env.TZ };
  const expected = Object.fromEntries(FIELDS.map(([name, field]) => [name, field.value(setting)]));
  const sample = Object.assign(create('Sample'), expected);
  const identifier = manager.identifierOf(sample)!;
  const assertStored = () =>
    request(async () => {
      // It must also be found by any of its values.
      const query = manager.createQuery(sample.constructor);
      const [path] = random.pick(FIELDS);
      const constraints = [query.equals('__identity', identifier)];
      if (expected[path] === sample[path]) constraints.push(query.equals(path, sample[path] ?? null));
      const [loaded] = await query.matching(query.logicalAnd(constraints)).execute();
      assert.ok(loaded, `It is not found by its ${path}.`);
      for (const [name, { essence = (value: unknown) => value }] of FIELDS) {
        const essenceOf = (values) => ({ [name]: essence(values[name] as never, setting) });
        assert.deepEqual(essenceOf(loaded), essenceOf(expected));
      }
      return loaded;
    });

  await request(() => manager.add(sample));
  assert.deepEqual((await assertStored()).at, sample.at);

  const shown = submissionOf(await (await editor.send(`/sample/edit?sample=${identifier}`)).text());
  const statements = await statementsOf(async () => assert.equal(await (await editor.submit(shown)).text(), 'saved'));
  assert.deepEqual(
    statements.filter((sql) => !sql.startsWith('SELECT')),
    [],
  );

  const typed = new Map(shown);
  for (const [name, field] of FIELDS) {
    if (!field.typed || random.chance(0.5)) continue;
    const [text, value] = field.typed(setting);
    // To type what the field shows is to leave it alone.
    if (text === shown.get(`sample[${name}]`)) continue;
    typed.set(`sample[${name}]`, text);
    expected[name] = value;
  }
  if (random.chance(0.2)) {
    const [name, { refused }] = random.pick(FIELDS.filter(([, field]) => field.refused));
    const text = random.pick(refused!);
    const answer = await editor.submit([...typed, [`sample[${name}]`, text]]);
    const marked = parse(await answer.text()).querySelectorAll('[aria-invalid]');
    assert.deepEqual(
      [text, answer.status, marked.map((field) => field.getAttribute('name'))],
      [text, 400, [`sample[${name}]`]],
    );
  }
  assert.equal(await (await editor.submit(typed)).text(), 'saved');
  await assertStored();
}

for (const engine of engines) {
  const options = { skip: await skipWithoutDatabase(engine), timeout: generatedTimeout };
  it(`keeps random values through store, load, form and store on ${engine}`, options, async (test) => {
    const database = await createDatabase(engine);
    const editors = [];
    test.after(async () => {
      for (const { kernel } of editors) await kernel.shutdown();
      await database.drop();
    });
    for (const settings of SETTINGS) editors.push(await bootEditor(database.url, settings));
    await forEachSeed(300, (random) => roundTrip(random.pick(editors), random, engine));
  });
}
