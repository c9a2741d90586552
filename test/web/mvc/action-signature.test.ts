import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { runInExecution } from '../../../src/base/execution/index.ts';
import { signatureOf } from '../../../src/web/mvc/actions/action-signature.ts';
import { controllerCatalog } from '../../../src/web/mvc/services.ts';
import { bootSite } from '../../support/web.ts';

const routes = `
- uriPattern: 'notes/{resource}'
  defaults: { '@package': Acme.Site, '@controller': Note }
- uriPattern: 'read-only'
  httpMethods: [GET]
  defaults: { '@package': Acme.Site, '@controller': Note }
`;

const files = {
  'Classes/Controller/NoteController.ts': `
    import { mapRequestBody, RestController, skipCsrfProtection, validate } from 'millrace';
    export class NoteController extends RestController {
      protected override readonly supportedMediaTypes = ['application/json'];
      @mapRequestBody('note') @skipCsrfProtection()
      @validate('note.text', 'StringLength', { maximum: 9 })
      @validate('resource', 'NotEmpty', { validationGroups: ['Other'] })
      updateAction(resource: string, note: { text: string }, quietly = false) {}
    }`,
  'Classes/Admin/Controller/NoteController.ts': `import { ActionController } from 'millrace';
    export class NoteController extends ActionController { updateAction() {} }`,
  'Configuration/Policy.yaml': String.raw`
privilegeTargets:
  Millrace\MethodPrivilege:
    Acme.Site:Write: { matcher: 'method(Acme\Site\Controller\NoteController->updateAction())' }
roles:
  Acme.Site:Editor: { privileges: [{ privilegeTarget: 'Acme.Site:Write', permission: GRANT }] }`,
};

const { kernel } = await bootSite(files, {}, routes);
after(() => kernel.shutdown());

function signatureIn(subpackageKey?: string) {
  const controller = controllerCatalog(kernel).find({ packageKey: 'Acme.Site', subpackageKey, controllerName: 'Note' });
  return runInExecution(() => signatureOf(kernel, controller!.actions.get('update')!));
}

test('a signature is plain data about parameters, routes, media types and privileges', async () => {
  const signature = await signatureIn();
  assert.deepEqual(structuredClone(signature), signature);
  assert.deepEqual(
    signature.parameters.map(({ name, type, source, isRequired, rules }) => [
      name,
      type.kind,
      source,
      isRequired,
      rules,
    ]),
    [
      ['resource', 'string', 'arguments', true, []],
      [
        'note',
        'object',
        'body',
        true,
        [{ validator: 'StringLength', isSchema: false, path: 'text', options: { maximum: 9 } }],
      ],
      ['quietly', 'boolean', 'arguments', false, []],
    ],
  );
  assert.deepEqual(
    signature.routes.map(({ uriPattern, httpMethods, pathArguments }) => [uriPattern, httpMethods, pathArguments]),
    [
      ['notes/{resource}', ['PUT', 'PATCH'], ['resource']],
      ['{@controller}/{@action}(.{@format})', [], []],
    ],
  );
  assert.deepEqual(signature.mediaTypes, ['application/json']);
  assert.deepEqual(signature.privileges[0]!.grantedTo, ['Acme.Site:Editor']);
  assert.equal(signature.skipsCsrfProtection, true);
});

test('a route that names no subpackage does not lead into one', async () => {
  assert.deepEqual((await signatureIn('Admin')).routes, []);
});
