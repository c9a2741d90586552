import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { translator } from '../../../src/web/i18n/services.ts';
import { TestApplication } from 'millrace/testing';
import { MESSAGES } from '../../../src/web/validation/messages.ts';
import { repositoryPath } from '../../support/project.ts';
import { createSite } from '../../support/web.ts';

const rootPath = createSite({
  'Configuration/Settings.yaml': 'Neos: { Flow: { i18n: { detection: { acceptLanguage: true } } } }',
  'Resources/Private/Translations/de/ValidationErrors.xlf': `<xliff version="1.2"><file source-language="en" target-language="de"><body>
    <trans-unit id="reserved"><source>{0} is reserved.</source><target>{0} ist reserviert.</target></trans-unit>
    <trans-unit id="1221560718"><source>Empty.</source><target>Leer.</target></trans-unit>
    </body></file></xliff>`,
  'Classes/Validation/Validator/FreeValidator.ts': `
    import type { ValidationResult, Validator } from 'millrace';
    export class Names { async isReserved(name: unknown) { return name === 'admin'; } }
    export class FreeValidator implements Validator {
      constructor(private readonly names: Names) {}
      async validate(value: unknown, result: ValidationResult) {
        if (await this.names.isReserved(value)) result.addError('{0} is reserved.', 'reserved', [value]);
      }
    }`,
  'Classes/Domain/Validator/AddressValidator.ts': `
    import type { ValidationResult } from 'millrace';
    import type { Address } from '../Model/User.ts';
    export class AddressValidator {
      validate({ city }: Address, result: ValidationResult) {
        if (city === 'Atlantis') result.forProperty('city').addError('Sunk.', 'sunk');
      }
    }`,
  'Classes/Domain/Model/User.ts': `
    import { entity, identity, ignoreValidation, Repository, validate } from 'millrace';
    export class Address { @validate('NotEmpty') city = ''; }
    export class Parcel {
      stops: Address[] = [];
      @ignoreValidation() origin: Address | null = null;
      @validate('NotEmpty', { validationGroups: ['Sending'] }) stamp = '';
    }
    @entity() @validate('UniqueEntity') export class User {
      @identity() @validate('NotEmpty') @validate('Acme.Site:Free') name = '';
    }
    export class UserRepository extends Repository<User> {}`,
  'Classes/Controller/CheckController.ts': `
    import { ActionController, ignoreValidation, mapRequestBody, validate, validationGroups } from 'millrace';
    import * as v from 'valibot';
    import { z } from 'zod';
    import { Parcel, User, UserRepository } from '../Domain/Model/User.ts';
    const Signup = z.object({ email: z.email(), age: z.coerce.number().min(18) });
    export class CheckController extends ActionController {
      constructor(private readonly users: UserRepository) { super(); }
      initializeAction() {
        this.mapping('user').allowProperties('name').allowCreation().allowModification();
        this.mapping('parcel').allowProperties('stops.*.city', 'origin.city', 'stamp');
      }
      @validate('text', 'StringLength', { minimum: 2 }) searchAction(text: string) { return { text }; }
      @validate('day', 'DateTimeRange', { earliestDate: '2026-03-01' }) dayAction(day: Date) { return {}; }
      packAction(parcel: Parcel) { return {}; }
      @validationGroups('Sending') sendAction(parcel: Parcel) { return {}; }
      @validate('parcel.stamp', 'Alphanumeric') stampAction(parcel: Parcel) { return {}; }
      @ignoreValidation('parcel') draftAction(parcel: Parcel) { return {}; }
      addAction(user: User) { this.users.add(user); return {}; }
      @ignoreValidation('user') forceAction(user: User) { this.users.add(user); return {}; }
      async namesAction() { return (await this.users.findAll()).map(({ name }) => name); }
      @mapRequestBody('data') @validate('data', Signup) zodAction(data: z.infer<typeof Signup>) { return data; }
      @validate('code', v.pipeAsync(v.string(), v.checkAsync(async (code) => code === 'ok', 'Wrong code.')))
      valibotAction(code: string) { return { code }; }
    }`,
});
mkdirSync(join(rootPath, 'node_modules'));
for (const name of ['zod', 'valibot']) {
  symlinkSync(join(repositoryPath, 'node_modules', name), join(rootPath, 'node_modules', name), 'junction');
}
const application = await TestApplication.boot({
  rootPath,
  settings: { Neos: { Flow: { error: { exceptionHandler: { defaultRenderingOptions: { logException: false } } } } } },
});
after(() => application.shutdown());

const send = (target: string, json?: unknown, language = 'en') =>
  application
    .browser({ headers: { accept: 'application/json', 'accept-language': language } })
    .open(`/check/${target}`, { json });

async function errorsOf(...request: Parameters<typeof send>) {
  const page = await send(...request);
  const { errors = {} } = page.json();
  assert.equal(page.status, Object.keys(errors).length > 0 ? 400 : 200, page.body);
  return Object.entries(errors).flatMap(([path, list]) => list.map(({ message }) => `${path}: ${message}`));
}

test('arguments are validated for GET too, and a JSON client gets the errors as data', async () => {
  const error = { message: 'Use 2 or more characters.', code: 1238108068, arguments: [2] };
  assert.deepEqual((await send('search?text=a')).json().errors, { text: [error] });
  assert.deepEqual(await errorsOf('search?text=ab'), []);
});

test('nested objects are validated, by their model validator too, unless they are ignored', async () => {
  const parcel = { stops: [{ city: 'Ulm' }, { city: '' }, { city: 'Atlantis' }], origin: { city: '' } };
  const expected = ['parcel.stops.1.city: This field is required.', 'parcel.stops.2.city: Sunk.'];
  assert.deepEqual(await errorsOf('pack', { parcel }), expected);
  assert.deepEqual(await errorsOf('draft', { parcel }), []);
});

test('an action chooses its groups, and may add a rule for a property', async () => {
  const parcel = { stops: [{ city: '' }] };
  assert.deepEqual(await errorsOf('send', { parcel }), ['parcel.stamp: This field is required.']);
  assert.deepEqual(await errorsOf('stamp', { parcel: { stamp: '?' } }), ['parcel.stamp: Use letters and digits only.']);
});

test('an asynchronous validator and UniqueEntity keep an entity from being saved', async () => {
  assert.deepEqual(await errorsOf('add', { user: { name: 'admin' } }), ['user.name: admin is reserved.']);
  assert.deepEqual(await errorsOf('add', { user: { name: 'kim' } }), []);
  assert.deepEqual(await errorsOf('add', { user: { name: 'kim' } }), [
    'user: An entry with these values already exists.',
  ]);
  assert.deepEqual(await errorsOf('add', { user: { __identity: { name: 'kim' }, name: 'kim' } }), []);
  assert.equal((await send('force', { user: { name: '' } })).json().code, 'VALIDATION_FAILED');
  assert.deepEqual((await send('names')).json(), ['kim']);
});

test('a Standard Schema validates, and gives its output to an argument whose type is inferred from it', async () => {
  const signup = { email: 'kim@example.org', age: '20', isAdmin: true };
  assert.deepEqual((await send('zod', signup)).json(), { email: 'kim@example.org', age: 20 });
  assert.deepEqual(Object.keys((await send('zod', { email: 'x', age: 3 })).json().errors), ['data.email', 'data.age']);
  assert.deepEqual(await errorsOf('valibot?code=no'), ['code: Wrong code.']);
  assert.deepEqual(await errorsOf('valibot?code=ok'), []);
});

test("messages come from the package's ValidationErrors, else from the framework's", async () => {
  assert.deepEqual(await errorsOf('add', { user: { name: 'admin' } }, 'de'), ['user.name: admin ist reserviert.']);
  assert.deepEqual(await errorsOf('add', { user: { name: '' } }, 'de'), ['user.name: Leer.']);
  assert.deepEqual(await errorsOf('day?day=2026-01-01', undefined, 'de'), [
    'day: Geben Sie ein Datum ab 01.03.26, 00:00 ein.',
  ]);
});

test('each built-in message is in the English file as it is in the code, and has a German text', () => {
  for (const [id, message] of Object.entries(MESSAGES)) {
    const [english, german] = ['en', 'de'].map((locale) =>
      translator(application.kernel)
        .translateById(id, { source: 'ValidationErrors', locale })
        ?.replace(/,[\w,]+\}/g, '}'),
    );
    assert.equal(english, message);
    assert.notEqual(german, message);
    assert.deepEqual(german.match(/\{\d\}/g), message.match(/\{\d\}/g));
  }
});

for (const [decorator, code, hint] of [
  ["@validate('text', 'NotEmtpy')", 'VALIDATOR_UNKNOWN', /NotEmpty/],
  ["@validate('text', 'StringLength', { min: 1 })", 'VALIDATOR_OPTIONS_INVALID', /minimum/],
  ["@validate('txet', 'NotEmpty')", 'VALIDATION_RULE_INVALID', /text/],
] as const) {
  test(`${decorator} stops the boot, with its place`, async () => {
    const controller = `import { ActionController, validate } from 'millrace';
      export class BadController extends ActionController { ${decorator} showAction(text: string) {} }`;
    const boot = TestApplication.boot({ rootPath: createSite({ 'Classes/Controller/BadController.ts': controller }) });
    await assert.rejects(boot, { code, hint, file: /BadController\.ts$/, line: 2 });
  });
}
