import assert from 'node:assert/strict';
import { test } from 'node:test';
import { HttpRequest } from '../../http/messages/http-request.ts';
import { ActionRequest } from './action-request.ts';
import { forwardedRequest } from './dispatch/forwarding.ts';

const requestWith = (values) =>
  new ActionRequest(new HttpRequest({ uri: '/' }), {
    packageKey: 'Acme.Blog',
    subpackageKey: 'Admin',
    controllerName: 'Post',
    arguments: values,
  });

test('each argument goes to its place, and none to the prototype', () => {
  const request = requestWith(
    JSON.parse('{"@action":"show","@format":"JSON","a":1,"__b":2,"--c":3,"__proto__":{"d":4}}'),
  );
  assert.deepEqual([request.actionName, request.format], ['show', 'json']);
  assert.deepEqual(
    [request.arguments, request.internalArguments, request.pluginArguments],
    [{ a: 1 }, { __b: 2 }, { c: 3 }],
  );
  assert.deepEqual(
    ['--c', 'toString'].map((name) => request.argument(name)),
    [3, undefined],
  );
  assert.throws(() => requestWith({ '@format': ['html'] }), { status: 400 });
});

test('a client chooses the action of a sub-request, but not a package that was named', () => {
  const main = requestWith({ '--shop': { '@package': 'Other.Package', '@action': 'list', page: '2' } });
  const sub = main.createSubRequest('--shop', { packageKey: 'Acme.Shop', controllerName: 'Product' });
  assert.equal(sub.controllerObjectName, 'Acme\\Shop\\Controller\\ProductController');
  assert.deepEqual([sub.actionName, sub.arguments, sub.mainRequest], ['list', { page: '2' }, main]);
});

test('a forward keeps the subpackage only within its package, and never the referrer', () => {
  const origin = requestWith({ old: 1, __referrer: 'token', __other: 'kept' });
  const nameOf = (target) => forwardedRequest(origin, 'index', {}, target).controllerObjectName;
  assert.equal(nameOf({ controller: 'Tag' }), 'Acme\\Blog\\Admin\\Controller\\TagController');
  assert.equal(nameOf({ package: 'Acme.Shop' }), 'Acme\\Shop\\Controller\\PostController');
  assert.equal(nameOf({ package: 'Acme.Shop\\Back' }), 'Acme\\Shop\\Back\\Controller\\PostController');
  const forwarded = forwardedRequest(origin, 'show', { fresh: 2 }, {});
  assert.deepEqual([forwarded.arguments, forwarded.internalArguments], [{ fresh: 2 }, { __other: 'kept' }]);
});
