import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { routerFor } from '../../../../test/support/routes.ts';
import { HttpRequest } from '../../../http/messages/http-request.ts';
import { ActionRequest } from '../../mvc/action-request.ts';
import { UriBuilder } from './uri-builder.ts';

const router = routerFor([
  {
    uriPattern: '{@controller}/{@action}(.{@format})',
    defaults: { '@package': 'Acme.Blog', '@format': 'html' },
    appendExceedingArguments: true,
  },
]);

function mainRequest(values = {}): ActionRequest {
  const httpRequest = new HttpRequest({ uri: 'https://example.com/blog/post/index', basePath: '/blog/' });
  return new ActionRequest(httpRequest, { packageKey: 'Acme.Blog', controllerName: 'Post', arguments: values });
}

const builderFor = (request: ActionRequest): UriBuilder => new UriBuilder(router).setRequest(request);

describe('UriBuilder', () => {
  it('keeps its options, readable, until it is reset', () => {
    const builder = builderFor(mainRequest({ page: 2, sort: 'date' }))
      .setArguments({ a: 1 })
      .setSection('the end')
      .setFormat('JSON')
      .setCreateAbsoluteUri(true)
      .setAddQueryString(true)
      .setArgumentsToBeExcludedFromQueryString(['page']);
    assert.equal(builder.uriFor('list'), 'https://example.com/blog/post/list.json?sort=date&a=1#the%20end');
    assert.deepEqual([builder.section, builder.format, builder.arguments], ['the end', 'json', { a: 1 }]);
    assert.equal(builder.lastArguments['@action'], 'list');
    assert.equal(builder.reset().uriFor('list'), '/blog/post/list');
  });

  it('puts the arguments of nested sub-requests under their namespaces, and into no other link', () => {
    const main = mainRequest({ '--a': { x: 1, '--b': { old: 1 } } });
    const target = { packageKey: 'P', controllerName: 'C' };
    const builder = builderFor(main.createSubRequest('--a', target).createSubRequest('--b', target));
    const query = new URL(builder.uriFor('go', { y: 2 }) as string, 'http://localhost').searchParams;
    assert.deepEqual([query.get('--a[x]'), query.get('--a[--b][y]'), query.get('--a[--b][@action]')], ['1', '2', 'go']);
    assert.doesNotMatch(decodeURIComponent(builder.uriFor('go') as string), /\[(y|old|@subpackage)\]/);
    assert.equal(builder.setRequest(main).uriFor('list'), '/blog/post/list');
  });

  it('works without a request, from the configured base URI', () => {
    const uriFrom = (baseUri?: string): unknown =>
      new UriBuilder(router, baseUri).setCreateAbsoluteUri(true).uriFor('show', {}, 'Post', 'Acme.Blog');
    assert.equal(uriFrom('https://example.com:8443/blog/'), 'https://example.com:8443/blog/post/show');
    assert.throws(() => uriFrom(), { code: 'URI_BASE_MISSING' });
    assert.throws(() => new UriBuilder(router).uriFor('show'), { code: 'URI_ARGUMENT_INVALID' });
  });

  it('writes lists, dates and booleans, and refuses what a URI cannot hold', () => {
    const builder = builderFor(mainRequest());
    const uri = builder.uriFor('list', { tags: new Set(['a b']), on: false, from: new Date(0), none: null });
    assert.equal(decodeURIComponent(uri as string), '/blog/post/list?tags[0]=a+b&on=0&from=1970-01-01T00:00:00.000Z');
    const circular: Record<string, unknown> = {};
    circular.self = circular;
    for (const value of [circular, Promise.resolve(), () => 1]) {
      assert.throws(() => builder.uriFor('list', { value }), { code: 'URI_ARGUMENT_INVALID' });
    }
  });
});
