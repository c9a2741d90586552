import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { after, mock, test } from 'node:test';
import { severityOf } from '../../../src/base/errors/problem.ts';
import { actionProblems } from '../../../src/web/mvc/actions/action-problems.ts';
import { bootKernel } from '../../../src/application/boot.ts';
import { httpServer } from '../../../src/http/server/services.ts';
import { repositoryPath } from '../../support/project.ts';
import { createSite } from '../../support/web.ts';

const IMPORTS = `import { ActionController, mapRequestBody, RestController, route, scope, typeConverter, validate } from 'millrace';
import { z } from 'zod';
const Input = z.object({ subject: z.string() });
`;

const sources = {
  'Controller/MemberController': `export class MemberController extends ActionController {
    fineAction() { return 'fine'; }
    @route('ping') pingAction = () => 'pong';
    arrowAction = () => 'arrow';
    @route('hidden') private hiddenAction() { return 'hidden'; }
    @route('shared') static sharedAction() { return 'shared'; }
    @route('early') initializeFineAction() {}
    @mapRequestBody('item') save(item: string) { return item; }
    showAllAction() { return 'one'; }
    showallAction() { return 'other'; }
  }`,
  'Controller/ParameterController': `@scope('singleton') export class Clock {}
  interface Order { due: Promise<Date>; next?: Order }
  export class ParameterController extends ActionController {
    @mapRequestBody('itme') typoAction(item: { name: string }) {}
    @mapRequestBody('items') restAction(...items: string[]) {}
    @mapRequestBody('input') inferredAction(input: z.infer<typeof Input>) {}
    listAction(inputs: z.infer<typeof Input>[]) {}
    nestedAction(order: Order) {}
    serviceAction(clock: Clock) {}
    optionalAction(address?: URL) {}
    eitherAction(address: string | URL) {}
    internalAction(__token: string) {}
  }`,
  'Controller/MixedController': `const mixins = [(Base: typeof ActionController) => {
    abstract class Mixed extends Base { @route('mixed') mixedAction() { return 'mixed'; } }
    return Mixed;
  }];
  export class MixedController extends mixins[0](ActionController) {}`,
  'Controller/ApiController': 'export class ApiController extends RestController { indexAction() {} }',
  'Controller/PlainController': `export class PlainController { @route('plain') showAction() {} }`,
  'Controller/SecretController': 'class SecretController extends ActionController { showAction() {} }',
  'Controllers/LostController': 'export class LostController extends ActionController { showAction() {} }',
  'Controller/SoundController': `export class Base extends ActionController { inheritedAction() {} }
  export interface Link { target: URL }
  @typeConverter('Acme\\\\Site\\\\Controller\\\\Link') export class LinkConverter { convert() { return {}; } }
  interface Tree { name: string; children: Tree[] }
  export class SoundController extends Base {
    defaultAction = 'show';
    protected helperAction() {}
    static formatAction() {}
    initializeClosedAction = () => 'closed';
    closedAction() { return 'open'; }
    @mapRequestBody('input') @validate('input', Input) parsedAction(input: z.infer<typeof Input>) {}
    dataAction(tree: Tree, link: Link, tags: Set<string>, anything: unknown, when?: Date | null) {}
  }`,
};

const files = Object.entries(sources).map(([name, source]) => [`Classes/${name}.ts`, IMPORTS + source]);
const rootPath = createSite(Object.fromEntries(files));
mkdirSync(join(rootPath, 'node_modules'));
symlinkSync(join(repositoryPath, 'node_modules/zod'), join(rootPath, 'node_modules/zod'), 'junction');
mock.method(process, 'emitWarning', () => {});
const kernel = await bootKernel({ rootPath, context: 'Testing', env: {} });
const send = (path: string) => httpServer(kernel).fetch(new Request(`http://localhost${path}`));
after(() => kernel.shutdown());

function problemsOf(controller: string): Record<string, string> {
  const problems = actionProblems(kernel).filter(({ file }) => basename(file!) === `${controller}Controller.ts`);
  const entries = problems.map((problem) => [
    /(\w+)(?:\(\))?$/.exec(problem.subject!.name)![1],
    `${severityOf(problem)} ${problem.line}: ${problem.reason}`,
  ]);
  return Object.fromEntries(entries);
}

function assertProblems(controller: string, expected: Record<string, RegExp>): void {
  const problems = problemsOf(controller);
  assert.deepEqual(Object.keys(problems).sort(), Object.keys(expected).sort());
  for (const [name, pattern] of Object.entries(expected)) assert.match(problems[name]!, pattern);
}

test('a member that is written as an action and is none is a problem', () => {
  assertProblems('Member', {
    pingAction: /^contained 6: .* it is a field/,
    arrowAction: /^contained 7: .* it is a field/,
    hiddenAction: /^contained 8: .* it is private/,
    sharedAction: /^contained .* it is static/,
    initializeFineAction: /^contained 10: .* its name/,
    save: /^warning 11: .* its name/,
    showAllAction: /^contained 12: .* only in case/,
  });
  assertProblems('Mixed', { mixedAction: /^contained .* from a mixin/ });
  assertProblems('Api', { indexAction: /^contained .* the method of the request chooses/ });
});

test('a parameter that no request can fill is a problem, and one that only some can a warning', () => {
  assertProblems('Parameter', {
    typoAction: /^contained 7: .* no parameter "itme"/,
    restAction: /^contained .* no parameter "items"/,
    inferredAction: /^contained 9: The parameter "input" .* type infer<.* no converter/,
    listAction: /^contained .* no converter/,
    nestedAction: /^contained .* Promise/,
    serviceAction: /^contained .*Clock/,
    optionalAction: /^warning .* URL/,
    eitherAction: /^warning .* URL/,
    internalAction: /^contained .* never filled/,
  });
});

test('a class that is written as a controller and is none is a problem', () => {
  assertProblems('Plain', { PlainController: /^contained .* does not extend/ });
  assertProblems('Secret', { SecretController: /^contained .* not exported/ });
  assertProblems('Lost', { LostController: /^contained .* name and folder/ });
});

test('helpers, base classes, schemas and converters are no problem', () => {
  assertProblems('Sound', {});
});

test('the other actions still run', async () => {
  assert.equal(await (await send('/member/fine')).text(), 'fine');
  assert.equal((await send('/member/arrow')).status, 404);
});

test('an initializer may be an arrow function', async () => {
  assert.equal(await (await send('/sound/closed')).text(), 'closed');
});
