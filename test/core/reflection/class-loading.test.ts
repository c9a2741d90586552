import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { transformSync } from 'esbuild';
import { bootKernel } from '../../../src/application/boot.ts';
import { Kernel } from '../../../src/core/kernel/kernel.ts';
import { writeBuild } from '../../../src/core/reflection/services.ts';
import { COMPILER_OPTIONS } from '../../../src/core/reflection/loading/compiler-options.ts';
import { runMillrace } from '../../support/cli.ts';
import { temporaryFolder, writeFiles } from '../../support/project.ts';
import { bootShop, shopProject } from '../../support/shop.ts';

const CLASSES = 'Packages/Acme.Shop/Classes';

const GREETER = {
  'Greeter.ts': `import { readFileSync } from 'node:fs'; import type { Salutation } from './Salutation';
    export class Greeter {
      @inject() salutation!: Salutation;
      greet() { return this.salutation.text + readFileSync(new URL('../name.txt', import.meta.url)); }
    }`,
  'Salutation.ts': `export interface Salutation { text: string }
    export class Hello implements Salutation { text = 'Hello, '; }`,
  'Loud.ts': `@aspect() export class Loud { @around('method(.*->greet())') shout(call) { return call.proceed() + '!'; } }`,
  'name.txt': 'world',
};

/** Boots in a new process, which tells what the greeter says and which tools the framework imported for it. */
function greetIn(rootPath: string, context: string): { greeting: string; tools: string[]; warnings: string[] } {
  const spy = `import { writeSync } from 'node:fs';
    export function resolve(specifier, context, next) {
      if (/^(?:oxc-|esbuild|typescript|tsx)/.test(specifier) && context.parentURL.includes('/src/')) writeSync(1, specifier + ' ');
      return next(specifier, context);
    }`;
  const script = `import { register } from 'node:module';
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(spy)}`)});
    const warnings = [];
    process.on('warning', ({ message }) => warnings.push(message));
    const { Application } = await import('millrace');
    const app = await Application.boot({ context: '${context}' });
    const greeting = app.get('Acme\\\\Shop\\\\Greeter').greet();
    await app.shutdown();
    await new Promise(setImmediate);
    const hooks = Symbol.for('millrace.moduleHooks') in process ? 'hooks' : '';
    console.log(hooks + '\\n' + JSON.stringify({ greeting, warnings }));`;
  const flags = ['--conditions=millrace-source', '--import', import.meta.resolve('tsx'), '--no-warnings'];
  const output = execFileSync(process.execPath, [...flags, '--input-type=module', '--eval', script], {
    cwd: rootPath,
    stdio: 'pipe',
  });
  const [tools, result] = String(output).split('\n');
  return { ...JSON.parse(result), tools: [...new Set(tools.split(' ').filter(Boolean))].sort() };
}

const build = (rootPath: string) => writeBuild(new Kernel({ rootPath }));

describe('Production', () => {
  test('runs a moved build without sources, parser or compiler', async () => {
    const built = shopProject(GREETER);
    assert.equal((await build(built)).classCount, 3);
    const rootPath = temporaryFolder();
    cpSync(built, rootPath, { recursive: true });
    rmSync(built, { recursive: true });
    const expected = { greeting: 'Hello, world!', tools: [], warnings: [] };
    assert.deepEqual(greetIn(rootPath, 'Production'), expected);
    rmSync(join(rootPath, CLASSES), { recursive: true });
    assert.deepEqual(greetIn(rootPath, 'Production'), expected);
  });

  test('warns of a stale build and runs the sources, until the next build', async () => {
    const rootPath = shopProject(GREETER);
    await build(rootPath);
    writeFiles(rootPath, { [`${CLASSES}/Salutation.ts`]: GREETER['Salutation.ts'].replace('Hello, ', 'Hi, ') });
    const { greeting, tools, warnings } = greetIn(rootPath, 'Production');
    assert.equal(greeting, 'Hi, world!');
    assert.ok(tools.includes('oxc-parser') && tools.includes('hooks'));
    assert.match(warnings[0], /Salutation\.ts has changed/);

    await build(rootPath);
    assert.equal(readdirSync(join(rootPath, 'Build')).length, 3, 'the module, its source map and the facts');
    assert.deepEqual(greetIn(rootPath, 'Production'), { greeting: 'Hi, world!', tools: [], warnings: [] });
  });

  test('a failed build names the file and line', async () => {
    const rootPath = shopProject({ 'Cart.ts': `\nimport { tax } from './tax';\nexport class Cart { tax = tax; }` });
    await assert.rejects(build(rootPath), { code: 'BUILD_FAILED', file: join(rootPath, CLASSES, 'Cart.ts'), line: 2 });
  });
});

test('a warm Development boot parses nothing, and sees a change', () => {
  const rootPath = shopProject(GREETER);
  greetIn(rootPath, 'Development');
  assert.deepEqual(greetIn(rootPath, 'Development').tools, ['hooks']);
  writeFiles(rootPath, { [`${CLASSES}/Salutation.ts`]: GREETER['Salutation.ts'].replaceAll('Hello', 'Howdy') });
  assert.equal(greetIn(rootPath, 'Development').greeting, 'Howdy, world!');
});

describe('a package installed from a tarball', () => {
  const sources = {
    'Mailer.ts': `export interface Mailer { send(): string }`,
    'Signature.ts': `export class Signature { text = 'Yours'; }`,
    'Smtp.ts': `import { inject } from 'millrace'; import type { Mailer } from './Mailer.js';
      import type { Signature } from './Signature.js';
      export class Smtp implements Mailer {
        @inject() private signature!: Signature;
        send() { return this.signature.text; }
      }`,
    'index.ts': `export type { Mailer as Transport } from './Mailer.js';`,
  };

  async function install(prepare: (packagePath: string) => unknown, entry: string): Promise<string> {
    const packagePath = temporaryFolder();
    const manifest = { name: 'acme-mail', version: '1.0.0', type: 'module', millrace: { packageKey: 'Acme.Mail' } };
    writeFiles(packagePath, { 'package.json': JSON.stringify({ ...manifest, exports: entry, files: ['Classes'] }) });
    await prepare(packagePath);
    const rootPath = shopProject({
      'Greeter.ts': `import type { Transport } from 'acme-mail';
        export class Greeter { constructor(readonly mailer: Transport) {} greet() { return this.mailer.send(); } }`,
    });
    const options = ['--install-links', '--offline', '--ignore-scripts', '--no-audit', '--no-fund'];
    // With --install-links, npm packs the folder and unpacks that tarball.
    execFileSync('npm', ['install', packagePath, ...options], { cwd: rootPath, shell: process.platform === 'win32' });
    rmSync(packagePath, { recursive: true });
    return rootPath;
  }

  async function assertInjected(rootPath: string): Promise<void> {
    assert.equal(greetIn(rootPath, 'Development').greeting, 'Yours');
    await build(rootPath);
    assert.deepEqual(greetIn(rootPath, 'Production'), { greeting: 'Yours', tools: [], warnings: [] });
  }

  test('brings TypeScript', async () =>
    assertInjected(await install((path) => writeFiles(join(path, 'Classes'), sources), './Classes/index.ts')));

  test('brings JavaScript and its facts', async () => {
    const compile = async (path: string): Promise<void> => {
      const [sourcePath, classesPath] = [join(path, 'Source'), join(path, 'Classes')];
      writeFiles(sourcePath, sources);
      for (const [name, source] of Object.entries(sources)) {
        const { code } = transformSync(source, { ...COMPILER_OPTIONS, loader: 'ts' });
        writeFiles(classesPath, { [name.replace(/ts$/, 'js')]: code });
      }
      assert.equal((await runMillrace(path, ['package:facts', 'Source', 'Missing'])).exitCode, 2);
      assert.match((await runMillrace(path, ['package:facts', 'Source', 'Classes'])).output, /4 files/);
    };
    await assertInjected(await install(compile, './Classes/index.js'));
  });

  test('brings JavaScript and declarations', async () => {
    const files = {
      'index.js': `export * from './Smtp.js';`,
      'index.d.ts': `export type { Mailer as Transport } from './Mailer.js';`,
      'Mailer.js': 'export {};',
      'Mailer.d.ts': sources['Mailer.ts'],
      'Smtp.js': `export class Signature { text = 'Yours'; }
        export class Smtp { constructor(signature) { this.send = () => signature.text; } }`,
      'Smtp.d.ts': `import type { Mailer } from './Mailer.js';
        export declare class Signature { text: string; }
        export declare class Smtp implements Mailer { constructor(signature: Signature); send(): string; }`,
    };
    await assertInjected(await install((path) => writeFiles(join(path, 'Classes'), files), './Classes/index.js'));
  });
});

describe('however a file was saved, it loads, builds and has the right lines', () => {
  const lines = [
    `import { inject } from 'millrace'; // Grüße 👋`,
    `export class Word { text = 'Grüße 👋'; }`,
    `export class Greeter {`,
    `  @inject() word!: Word;`,
    `  greet() { return this.word.text + ' ' + typeof import.meta.url; }`,
    `}`,
  ];
  const encodings = {
    'UTF-8 with BOM and CRLF': (text: string[]) => Buffer.from(`\uFEFF${text.join('\r\n')}`),
    'UTF-16LE': (text: string[]) => Buffer.from(`\uFEFF${text.join('\r\n')}`, 'utf16le'),
    'UTF-16BE': (text: string[]) => Buffer.from(`\uFEFF${text.join('\n')}`, 'utf16le').swap16(),
    'CR alone': (text: string[]) => Buffer.from(text.join('\r')),
  };
  for (const [name, encode] of Object.entries(encodings)) {
    test(name, async () => {
      const rootPath = shopProject({ [`${CLASSES}/Greeter.ts`]: encode(lines) });
      await build(rootPath);
      for (const context of ['Testing', 'Production']) {
        const app = await bootShop(rootPath, context);
        assert.equal(app.get('Greeter').greet(), 'Grüße 👋 string');
        await app.shutdown();
      }
      const broken = shopProject({ [`${CLASSES}/Greeter.ts`]: encode(lines.with(3, '@inject() word!: string;')) });
      await assert.rejects(bootKernel({ rootPath: broken }), { code: 'OBJECT_MISSING_DEPENDENCY', line: 4 });
    });
  }
});

test('neither a tsconfig.json nor "type": "module" is needed, and neither can get in the way', async () => {
  const legacy = '{ "compilerOptions": { "experimentalDecorators": true, "useDefineForClassFields": false } }';
  for (const files of [{}, { 'tsconfig.json': legacy }]) {
    const rootPath = shopProject(GREETER);
    const manifest = '{ "millrace": { "packageKey": "Acme.Shop" } }';
    writeFiles(rootPath, { 'package.json': '{}', 'Packages/Acme.Shop/package.json': manifest, ...files });
    assert.equal(greetIn(rootPath, 'Development').greeting, 'Hello, world!');
  }
});

test('a class that cannot be loaded is named with its line', async () => {
  const faults = [
    ['CLASS_SYNTAX', 'export class Cart { add( }'],
    ['CLASS_LOAD_FAILED', `import { tax } from './tax'; export class Cart { tax = tax; }`],
    ['CLASS_LOAD_FAILED', `import { injekt } from 'millrace'; export class Cart { field = injekt; }`],
    ['CLASS_LOAD_FAILED', `export class Cart { static rate = JSON.parse('{'); }`],
  ];
  for (const [code, line] of faults) {
    const rootPath = shopProject({ [`${CLASSES}/Cart.ts`]: `interface Item {}\n\n${line}` });
    await assert.rejects(bootKernel({ rootPath }), { code, file: join(rootPath, CLASSES, 'Cart.ts'), line: 3 });
  }
});
