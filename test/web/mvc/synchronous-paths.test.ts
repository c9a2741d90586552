import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { runInExecution } from '../../../src/base/execution/index.ts';
import { HttpRequest, HttpResponse } from '../../../src/http/index.ts';
import { ActionRequest, dispatcher, flashMessageContainer } from '../../../src/web/mvc/index.ts';
import { bootSite } from '../../support/web.ts';

const { kernel } = await bootSite({
  'Classes/Controller/HelloController.ts': `import { ActionController } from 'millrace';
    export class HelloController extends ActionController { indexAction(name = 'you') { return name; } }`,
});
after(() => kernel.shutdown());

test('an action that waits for nothing is answered without a promise', () =>
  runInExecution(() => {
    const request = new ActionRequest(new HttpRequest({ uri: '/' }), {
      packageKey: 'Acme.Site',
      controllerName: 'Hello',
    });
    assert.ok(dispatcher(kernel).dispatch(request) instanceof HttpResponse);
  }));

test('that there is no flash message is told without a promise', () =>
  runInExecution(() => assert.deepEqual(flashMessageContainer(kernel).flush(), [])));
