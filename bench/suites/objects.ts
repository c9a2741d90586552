// What advice costs a call, and what classes cost a warm Development boot. The boots use dist/, each in a new process.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { transformSync } from 'esbuild';
import { COMPILER_OPTIONS } from '../../src/core/reflection/loading/compiler-options.ts';
import { createProject } from '../../test/support/project.ts';
import { bootShop } from '../../test/support/shop.ts';
import { measureRates, median, report } from '../measure.ts';

const ROUNDS = 7;
const CALLS = 1000;

interface Till {
  add(a: number, b: number): number;
}

type TillClass = (new () => Till) & { readonly original: Till['add'] };

/** The least that a wrapper must offer its advice. */
class Interception {
  constructor(
    private readonly method: Till['add'],
    private readonly target: object,
    private readonly values: unknown[],
  ) {}

  proceed(): unknown {
    return Reflect.apply(this.method, this.target, this.values);
  }
}

async function measureAdvice(): Promise<void> {
  const till = (name: string): string => `export class ${name} {
    static original = this.prototype.add;
    add(a: number, b: number) { return a + b; }
  }`;
  const app = await bootShop({
    'Tills.ts': `${till('Plain')} ${till('Advised')}
      @aspect() export class Counter {
        calls = 0;
        @around('method(.*Advised->add())') count(joinPoint) { this.calls++; return joinPoint.proceed(); }
      }`,
  });
  const [Plain, Advised] = ['Plain', 'Advised'].map(app.classOf) as [TillClass, TillClass];
  assert.equal(Plain.prototype.add, Plain.original);
  assert.notEqual(Advised.prototype.add, Advised.original);

  const counter = app.get('Counter') as { count(joinPoint: object): unknown };
  const intercept = (method: Till['add'], target: object, values: unknown[]): unknown =>
    counter.count(new Interception(method, target, values));
  const wrapper = function (this: object, ...values: unknown[]): unknown {
    return intercept(Plain.original, this, values);
  };
  const tills: Record<string, Till> = {
    unadvised: new Plain(),
    'around advice': new Advised(),
    'Proxy of the method': { add: new Proxy(Plain.original, { apply: intercept }) },
    'Proxy of the object': new Proxy(new Plain(), {
      get: (target, key) => (key === 'add' ? wrapper : Reflect.get(target, key)),
    }),
  };
  // A loop of its own for each, so that none inherits another's type feedback.
  const loopOver = (name: string, subject: Till): (() => number) =>
    new Function(
      'till',
      `return () => { /* ${name} */ let sum = 0; for (let i = 0; i < ${CALLS}; i++) sum = till.add(sum, 1); return sum; }`,
    )(subject);
  const loops = Object.fromEntries(Object.entries(tills).map(([name, subject]) => [name, loopOver(name, subject)]));
  for (const loop of Object.values(loops)) assert.equal(loop(), CALLS);
  report(
    'Thousands of calls a second',
    await measureRates(loops, { rounds: 41, milliseconds: 25 }),
    'Proxy of the method',
  );
  await app.shutdown();
}

/** Services in chains of ten, each with an interface, injection and methods. One in ten is advised. */
function serviceSource(index: number): string {
  const previous = `Service${index - 1}`;
  const isFirst = index % 10 === 0;
  return `import { injectConfiguration, scope, type Integer } from 'millrace';
    ${isFirst ? '' : `import { ${previous} } from './${previous}.js';`}
    export interface Port${index} { find(id: string): Promise<string | null> }
    /** Service number ${index}. */
    ${index % 2 === 0 ? `@scope('singleton')` : ''}
    export class Service${index} implements Port${index} {
      ${index % 5 === 0 ? `@injectConfiguration('limit')` : ''} limit: Integer = 10;
      private readonly names = new Map<string, string>();
      constructor(${isFirst ? '' : `private readonly previous: ${previous}`}) {}
      async find(id: string): Promise<string | null> { return this.names.get(id) ?? null; }
      rename(id: string, name: string): void { this.names.set(id, name.trim()); }
      page(number: Integer = 1): string[] { return [...this.names.values()].slice(number, number + this.limit); }
    }`;
}

/** An application, and two modules that only import its files: as they are, through tsx, and compiled beforehand. */
function projectWith(count: number): string {
  const sources = Array.from({ length: count - 1 }, (_, index) => [
    `Area${Math.floor(index / 50)}/Service${index}`,
    serviceSource(index),
  ]);
  sources.push([
    'Audit',
    `import { aspect, before } from 'millrace';
    @aspect() export class Audit { @before('method(.*Service[0-9]*0->rename())') record() {} }`,
  ]);
  const importer = (folder: string, extension: string): string =>
    sources.map(([path]) => `import './${folder}/${path}.${extension}';`).join('\n');
  return createProject({
    ...Object.fromEntries(
      sources.flatMap(([path, source]) => [
        [`Packages/Acme.Shop/Classes/${path}.ts`, source],
        [`Compiled/${path}.js`, transformSync(source!, { ...COMPILER_OPTIONS, loader: 'ts' }).code],
      ]),
    ),
    'import-typescript.js': importer('Packages/Acme.Shop/Classes', 'ts'),
    'import-javascript.js': importer('Compiled', 'js'),
  });
}

/** Milliseconds from the start of a process until it has booted an application and run `afterwards`. */
function timeBoot(rootPath: string, afterwards = ''): number {
  const script = `import { Application } from 'millrace';
    const app = await Application.boot({ context: 'Development' });
    ${afterwards};
    console.log(performance.now());
    await app.shutdown();`;
  return Number(execFileSync(process.execPath, ['--input-type=module', '--eval', script], { cwd: rootPath }));
}

function measureBoot(count: number): void {
  const [empty, full] = [createProject({}, ['Acme.Shop']), projectWith(count)];
  const tsx = JSON.stringify(import.meta.resolve('tsx/esm/api'));
  const importOf = (file: string): string => `await import(${JSON.stringify(`${full}/${file}`)})`;
  const contenders = {
    'empty boot': () => timeBoot(empty),
    'empty boot + import': () =>
      timeBoot(empty, `(await import(${tsx})).register(); ${importOf('import-typescript.js')}`),
    'empty boot + import, precompiled': () => timeBoot(empty, importOf('import-javascript.js')),
    'warm boot': () => timeBoot(full),
  };
  const samples = Object.keys(contenders).map((): number[] => []);
  // The first round fills the caches.
  for (let round = 0; round <= ROUNDS; round++) {
    Object.values(contenders).forEach((run, index) => samples[index]!.push(run()));
  }
  const figures = Object.keys(contenders).map((name, index) => [name, median(samples[index]!.slice(1))]);
  report(`Milliseconds with ${count} classes`, Object.fromEntries(figures), 'empty boot + import');
}

await measureAdvice();
for (const count of [200, 2000]) measureBoot(count);
