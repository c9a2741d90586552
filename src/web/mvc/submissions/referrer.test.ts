import assert from 'node:assert/strict';
import { test } from 'node:test';
import { HttpRequest } from '../../../http/messages/http-request.ts';
import { ActionRequest } from '../action-request.ts';
import { referrerOf, requestFor } from './referrer.ts';

class Post {}

test('a referrer repeats its request as data, with entities by identifier and no other object', () => {
  const http = new HttpRequest({ uri: '/' });
  const values = { posts: [new Post()], filter: { since: new Date(0), count: 1n }, file: new Map() };
  const shown = new ActionRequest(http, {
    packageKey: 'Acme.Blog',
    controllerName: 'Post',
    actionName: 'edit',
    arguments: values,
  });
  const referrer = referrerOf(shown, (object) => (object instanceof Post ? 'p1' : undefined));
  const submission = new ActionRequest(http, {
    packageKey: 'Acme.Shop',
    subpackageKey: 'Admin',
    arguments: { title: 'x' },
  });

  const repeated = requestFor(JSON.parse(JSON.stringify(referrer)), submission);
  assert.deepEqual([repeated.controllerObjectName, repeated.actionName], [shown.controllerObjectName, 'edit']);
  assert.deepEqual(repeated.arguments, { posts: ['p1'], filter: { since: '1970-01-01T00:00:00.000Z', count: '1' } });
  assert.deepEqual(repeated.submittedArguments, { title: 'x' });
});
