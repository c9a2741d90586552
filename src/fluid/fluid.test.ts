import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { temporaryFolder, writeFiles, type Files } from '../../test/support/project.ts';
import { Fluid, type FluidOptions } from '../fluid.ts';

const PAGE = {
  'Templates/Post/Show.html':
    '<f:layout name="Page" /><f:section name="Main"><f:render partial="Row" arguments="{_all}" /></f:section>',
  'Layouts/Page.html': '<main><f:render section="Main" /></main>',
  'Partials/Row.html': '<c:badge label="{title}" />',
  'Components/Badge/Badge.html': '<f:argument name="label" type="string" /><b>{label}</b>',
};

function onDisk(files: Files, options?: FluidOptions): { fluid: Fluid; root: string } {
  const root = temporaryFolder();
  writeFiles(root, files);
  const fluid = new Fluid({
    templateRootPaths: [join(root, 'Templates')],
    layoutRootPaths: [join(root, 'Layouts')],
    partialRootPaths: [join(root, 'Partials'), join(root, 'Theme')],
    componentRootPaths: { c: [join(root, 'Components')] },
    ...options,
  });
  return { fluid, root };
}

describe('sources', () => {
  test('are an object, a Map or folders', async () => {
    const engines = [
      new Fluid({ files: PAGE }),
      new Fluid({ files: new Map(Object.entries(PAGE)) }),
      onDisk(PAGE).fluid,
    ];
    for (const fluid of engines) {
      assert.equal(await fluid.render('Post/Show', { title: 'R&D' }), '<main><b>R&amp;D</b></main>');
      assert.equal(await fluid.renderString('<f:render partial="Row" arguments="{title: 1}" />'), '<b>1</b>');
    }
  });

  test('come from the last root that has them', async () => {
    const { fluid } = onDisk({ ...PAGE, 'Theme/Row.html': 'themed' });
    assert.equal(await fluid.render('Post/Show'), '<main>themed</main>');
  });

  test('have the extension of the format', async () => {
    const files = { 'Templates/Mail.txt': 'text', 'Templates/Mail.html': 'html' };
    assert.equal(await new Fluid({ files, format: 'txt' }).render('Mail'), 'text');
  });

  test('lie under their root, whatever name a variable gives', async () => {
    const { fluid, root } = onDisk({ 'Partials/Row.html': '', 'Secret.html': 'secret' });
    for (const name of ['../Secret', '..\\Secret', 'Row/../../Secret', join(root, 'Secret.html'), 'Row\0', '']) {
      await assert.rejects(fluid.renderString('<f:render partial="{name}" />', { name }), { code: 'FLUID_NOT_FOUND' });
    }
  });

  test('may be saved as Windows saves them, but not in a legacy code page', async () => {
    const text = '\uFEFF<f:if\r\n  condition="1">Grüße</f:if>\r\n';
    const { fluid } = onDisk({
      'Templates/Utf8.html': text,
      'Templates/Utf16.html': Buffer.from(text, 'utf16le'),
      'Templates/Legacy.html': Buffer.from(text.slice(1), 'latin1'),
    });
    assert.equal(await fluid.render('Utf8'), 'Grüße\n');
    assert.equal(await fluid.render('Utf16'), 'Grüße\n');
    await assert.rejects(fluid.render('Legacy'), { code: 'FILE_ENCODING', line: 2 });
  });
});

test('renders one section alone', async () => {
  assert.equal(await new Fluid({ files: PAGE }).render('Post/Show', { title: 'a' }, { section: 'Main' }), '<b>a</b>');
});

test('gives f:constant the constants', async () => {
  const fluid = new Fluid({ constants: { 'Acme\\Post::MAX': 5 } });
  assert.equal(await fluid.renderString('<f:constant name="\\Acme\\Post::MAX" />'), '5');
  await assert.rejects(fluid.renderString('<f:constant name="toString" />'), { code: 'FLUID_INVALID_ARGUMENT' });
});

describe('a change on disk', () => {
  const render = (fluid: Fluid): Promise<string> => fluid.render('Post/Show', { title: 'a' });

  test('shows in the next render, whichever file it is in', async () => {
    const { fluid, root } = onDisk(PAGE, { reload: true });
    assert.equal(await render(fluid), '<main><b>a</b></main>');
    for (const [path, source, expected] of [
      ['Layouts/Page.html', '[<f:render section="Main" />]', '[<b>a</b>]'],
      ['Components/Badge/Badge.html', '<f:argument name="label" type="string" /><i>{label}</i>', '[<i>a</i>]'],
      ['Partials/Row.html', 'row', '[row]'],
      ['Theme/Row.html', 'new file', '[new file]'],
      ['Templates/Post/Show.html', 'page', 'page'],
    ] as const) {
      writeFiles(root, { [path]: source });
      assert.equal(await render(fluid), expected);
    }
  });

  test("to a component's arguments is checked against its callers", async () => {
    const { fluid, root } = onDisk(PAGE, { reload: true });
    await render(fluid);
    writeFiles(root, { 'Components/Badge/Badge.html': '' });
    await assert.rejects(render(fluid), { code: 'FLUID_UNKNOWN_ARGUMENT', file: join(root, 'Partials/Row.html') });
    writeFiles(root, PAGE);
    assert.equal(await render(fluid), '<main><b>a</b></main>');
  });

  test('is not looked for in production', async (t) => {
    const environment = process.env;
    process.env = { ...environment, NODE_ENV: 'production' };
    t.after(() => (process.env = environment));
    const spies = (['existsSync', 'statSync', 'readFileSync', 'readdirSync'] as const).map(
      (name) => t.mock.method(fs, name).mock,
    );
    const accesses = (): number => spies.reduce((sum, spy) => sum + spy.callCount(), 0);
    const { fluid } = onDisk({
      ...PAGE,
      'Partials/Row.html': '<c:badge label="a" /><f:render partial="Gone" optional="1" />',
    });

    const atStart = accesses();
    await render(fluid);
    const whenWarm = accesses();
    assert.ok(whenWarm > atStart);
    assert.equal(await render(fluid), '<main><b>a</b></main>');
    assert.equal(accesses(), whenWarm);
  });
});

test('concurrent renders share no variable, cycle or slot', async () => {
  const fluid = new Fluid({
    files: {
      'Templates/Page.html':
        '<f:variable name="sum" value="0" /><f:for each="{items}" as="item"><f:variable name="sum" value="{sum + item}" />' +
        '<f:cycle values="{0: \'a\', 1: \'b\'}" as="turn"><c:box>{turn}{sum}</c:box></f:cycle></f:for>' +
        '<f:render partial="{partial}" />',
      'Components/Box/Box.html': '(<f:slot />)',
      'Partials/Even.html': 'even {settings.id}',
      'Partials/Odd.html': 'odd {settings.id}',
    },
  });
  const later = async (value: number, turns: number): Promise<number> => {
    while (turns-- > 0) await new Promise(setImmediate);
    return value;
  };
  const ids = Array.from({ length: 20 }, (_, id) => id);
  const pages = ids.map((id) => {
    const items = [1, 2, 3].map((step) => later(id, (id * step) % 7));
    return fluid.render('Page', Object.freeze({ items, partial: id % 2 ? 'Odd' : 'Even', settings: { id } }));
  });
  assert.deepEqual(
    await Promise.all(pages),
    ids.map((id) => `(a${id})(b${2 * id})(a${3 * id})${id % 2 ? 'odd' : 'even'} ${id}`),
  );
});

test('a template does not change the objects that it is given', async () => {
  const fluid = new Fluid({ files: { 'Partials/Set.html': '<f:variable name="a" value="partial" />' } });
  const variables = { row: { a: 1 }, list: [1, 2] };
  await fluid.renderString(
    '<f:render partial="Set" arguments="{row}" /><f:alias map="{row}"><f:variable name="a" value="alias" /></f:alias>' +
      '<f:for each="{list}" as="item" reverse="1" /><f:variable name="list" value="{list -> f:shuffle()}" />',
    variables,
  );
  assert.deepEqual(variables, { row: { a: 1 }, list: [1, 2] });
});
