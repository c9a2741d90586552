import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build } from 'esbuild';
import { launchChromium, skipWithoutChromium } from '../support/browser.ts';
import { temporaryFolder } from '../support/project.ts';

const FLUID_PAGE = `
  import { defineViewHelper, Fluid } from 'millrace/fluid';

  const fluid = new Fluid({
    files: {
      'Templates/List.html': '<f:layout /><f:section name="Main"><f:for each="{rows}" as="row"><f:render partial="Row" arguments="{row: row}" /></f:for></f:section>',
      'Layouts/Default.html': '<ul><f:render section="Main" /></ul>',
      'Partials/Row.html': '<c:item>{row.title -> x:shout()}</c:item>',
      'Components/Item/Item.html': '<li><f:slot /></li>',
    },
    viewHelpers: { x: { shout: defineViewHelper({ render: async (_, context) => (await context.renderChildren()) + '!' }) } },
  });
  const list = await fluid.render('List', { rows: Promise.resolve([{ title: '<b>Snow' }, { title: 'R&D' }]) });
  const error = await new Fluid().renderString('<f:fi />').catch((error) => error.code);
  document.body.innerHTML = list + '<li>' + error;
`;

const EEL_PAGE = `
  import { EelContext, evaluate, standardHelpers } from 'millrace/eel';

  const context = new EelContext({ ...standardHelpers, prices: [4, 5] });
  document.body.innerHTML = ['Array.reduce(prices, (sum, price) => sum + price, 0)', 'String.md5("a")', 'String.base64encode("ü")']
    .map((expression) => '<li>' + evaluate(expression, context))
    .join('');
`;

test('the standalone entry points run in Chromium', { skip: skipWithoutChromium }, async (t) => {
  const browser = await launchChromium();
  t.after(() => browser.close());

  async function itemsOf(contents: string): Promise<string[]> {
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: temporaryFolder() },
      conditions: ['millrace-source'],
      bundle: true,
      minify: true,
      format: 'esm',
      platform: 'browser',
      write: false,
    });
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0]!.text, type: 'module' });
    await page.waitForSelector('li');
    return page.locator('li').allTextContents();
  }

  assert.deepEqual(await itemsOf(FLUID_PAGE), ['<b>Snow!', 'R&D!', 'FLUID_UNKNOWN_VIEW_HELPER']);
  assert.deepEqual(await itemsOf(EEL_PAGE), ['9', '0cc175b9c0f1b6a831c399e269772661', 'w7w=']);
});
