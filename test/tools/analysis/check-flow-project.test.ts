import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { checkFolder, xliff } from '../../support/checked-project.ts';
import { runMillrace } from '../../support/cli.ts';
import { temporaryFolder, writeFiles, type Files } from '../../support/project.ts';

const SHOP = 'DistributionPackages/Acme.Shop';
const INDEX = `${SHOP}/Resources/Private/Templates/Item/Index.html`;

function php(path: string, rest = '{}'): Files {
  const parts = path.split('/');
  const name = parts.pop()!;
  const source = `<?php\nnamespace ${['Acme\\Shop', ...parts].join('\\')};\n/**\n class Decoy\n */\nfinal class ${name} ${rest}`;
  return { [`${SHOP}/Classes/${path}.php`]: source };
}

const FILES: Files = {
  'composer.json': '{ "require": { "neos/flow": "^8", "acme/shop": "@dev" } }',
  [`${SHOP}/composer.json`]: '{ "name": "acme/shop", "type": "neos-package" }',
  ...php(
    'Controller/ItemController',
    'extends ActionController { public function indexAction() {} function showAction($item) {} protected function hiddenAction() {} }',
  ),
  ...php('Domain/Model/Item'),
  ...php('Http/Cors'),
  ...php('ViewHelpers/Format/PriceViewHelper'),
  'Configuration/Settings.yaml': `Neos:
  Flow:
    mvc: { routes: { Acme.Shop: true } }
    http: { middlewares: { cors: { middleware: Acme\\Shop\\Http\\Cors } } }
  FluidAdaptor: { namespaces: { media: [Other\\Media\\ViewHelpers] } }
Other: { Media: { driver: vips } }`,
  [`${SHOP}/Configuration/Routes.yaml`]: `- uriPattern: ''
  defaults: { '@package': Acme.Shop, '@controller': Item, '@action': index }
- uriPattern: 'items/{item}'
  defaults: { '@package': Acme.Shop, '@controller': Item, '@action': show }
  routeParts: { item: { objectType: Acme\\Shop\\Domain\\Model\\Item } }`,
  [`${SHOP}/Configuration/Objects.yaml`]: 'Acme\\Shop\\Http\\Cors: { scope: singleton }',
  [`${SHOP}/Resources/Private/Translations/en/Main.xlf`]: xliff('title'),
  [INDEX]: `{namespace shop=Acme\\Shop\\ViewHelpers}
<shop:format.price any="1"><f:link.action action="show" arguments="{item: item}" /></shop:format.price>
{item -> media:image()} <f:translate id="title" /> <f:translate id="save" package="Other.Media" />`,
};

function flowProject(changes: Files = {}): string {
  const rootPath = temporaryFolder();
  writeFiles(rootPath, { ...FILES, ...changes });
  return rootPath;
}

const namesOf = (entries: readonly { objectName: string }[]): string[] => entries.map(({ objectName }) => objectName);

describe('millrace check on a Flow project', () => {
  it('lists what is to be written apart from errors, and writes nothing there', async () => {
    const rootPath = flowProject();
    const before = readdirSync(rootPath, { recursive: true });
    const { exitCode, found, report } = await checkFolder(temporaryFolder(), rootPath);
    const { classes, viewHelpers, packages } = report.toPort;
    assert.deepEqual([exitCode, found, report.unfinished], [0, [], []]);
    assert.deepEqual(namesOf(classes), [
      'Acme\\Shop\\Controller\\ItemController',
      'Acme\\Shop\\Domain\\Model\\Item',
      'Acme\\Shop\\Http\\Cors',
    ]);
    assert.equal(classes[0]!.line, 6);
    assert.deepEqual(namesOf(viewHelpers), [
      'Acme\\Shop\\ViewHelpers\\Format\\PriceViewHelper',
      'Other\\Media\\ViewHelpers\\ImageViewHelper',
    ]);
    assert.deepEqual(viewHelpers[0]!.usedIn, [{ file: join(rootPath, INDEX), line: 2 }]);
    assert.deepEqual(packages, [{ packageKey: 'Other.Media', usedIn: [{ file: join(rootPath, INDEX), line: 3 }] }]);
    assert.deepEqual(readdirSync(rootPath, { recursive: true }), before);
  });

  it("reads the same after Composer has linked the package and installed Flow's own", async () => {
    const rootPath = flowProject({
      'Packages/Framework/Neos.Flow/composer.json': '{ "name": "neos/flow", "type": "neos-framework" }',
      'Packages/Framework/Neos.Flow/Configuration/Settings.yaml': 'not: [read',
      'Packages/Framework/Neos.Flow/Classes/Package.php': '<?php namespace Neos\\Flow; class Package {}',
    });
    mkdirSync(join(rootPath, 'Packages/Application'));
    symlinkSync(join(rootPath, SHOP), join(rootPath, 'Packages/Application/Acme.Shop'), 'junction');
    const { exitCode, output } = await runMillrace(rootPath, ['check']);
    assert.equal(exitCode, 0);
    assert.match(output, /^Classes still to be written \(3\)[^]*ViewHelpers still to be written \(2\)[^]*1 package,/);
  });

  it('still finds the real mistakes', async () => {
    const { found } = await checkFolder(
      flowProject({
        [`${SHOP}/Configuration/Objects.yaml`]:
          'Acme\\Shop\\Http\\Cors: { scope: singelton }\nAcme\\Shpo\\Cart: { scope: session }',
        [INDEX]: `<html xmlns:f="http://typo3.org/ns/TYPO3/Fluid/ViewHelpers" xmlns:s="http://typo3.org/ns/Acme/Shop/ViewHelpers">
<s:format.prize />
<f:fro />
<f:link.action action="hidden" />
<f:link.action action="index" arguments="{page: 2}" />
<f:render partial="Nowhere" />`,
      }),
    );
    assert.deepEqual(found, [
      'error OBJECT_CONFIGURATION Objects.yaml:1',
      'error OBJECT_UNKNOWN Objects.yaml:2',
      'error FLUID_UNKNOWN_VIEW_HELPER Index.html:2',
      'error FLUID_UNKNOWN_VIEW_HELPER Index.html:3',
      'error CHECK_ACTION_MISSING Index.html:4',
      'error ROUTE_NOT_RESOLVED Index.html:5',
      'error VIEW_TEMPLATE_MISSING Index.html:6',
    ]);
  });

  it('takes a class off the list once it is written', async () => {
    const { report } = await checkFolder(
      flowProject({
        'package.json': '{ "type": "module" }',
        [`${SHOP}/Classes/Http/Cors.ts`]: 'export class Cors { process() {} }',
      }),
    );
    assert.deepEqual(namesOf(report.toPort.classes), [
      'Acme\\Shop\\Controller\\ItemController',
      'Acme\\Shop\\Domain\\Model\\Item',
    ]);
  });

  it('checks a lone package with its routes', async () => {
    const rootPath = flowProject({
      [INDEX]: '<f:link.action action="index" />\n<f:link.action action="index" format="x" />',
    });
    assert.deepEqual((await checkFolder(rootPath, SHOP)).found, ['error ROUTE_NOT_RESOLVED Index.html:2']);
  });
});
