import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { routerFor } from '../../../test/support/routes.ts';
import { canResolve, unresolvedError } from './resolving/resolve-diagnosis.ts';
import { UNKNOWN_VALUE } from './resolving/route-fit.ts';
import { explainMatch, explainResolve, findShadowedRoutes } from './route-inspection.ts';

const router = routerFor([
  { uriPattern: 'about', defaults: { '@action': 'about' } },
  { uriPattern: 'posts/{post}', defaults: { '@action': 'update' }, httpMethods: ['PUT'] },
  { uriPattern: 'posts/{post}', defaults: { '@action': 'show' } },
  { uriPattern: 'posts/new', defaults: { '@action': 'new' } },
]);

describe('route inspection', () => {
  it('says why each earlier route did not match', async () => {
    const { route, passedOver } = await explainMatch(router, { method: 'GET', relativePath: 'posts/thaw' });
    assert.equal(route?.number, 3);
    assert.deepEqual(
      passedOver.map(({ reason }) => reason),
      ['expects "about" at "posts/thaw"', 'accepts only PUT'],
    );
  });

  it('says why no route builds a URI', async () => {
    const { result, passedOver } = await explainResolve(router, { '@action': 'show' });
    assert.equal(result, undefined);
    assert.equal(passedOver[2]?.reason, 'needs a value for {post}');
  });

  it('finds a route that no request reaches', () => {
    const shadowed = findShadowedRoutes(router).map(({ route, shadowedBy }) => [route.number, shadowedBy[0]?.number]);
    assert.deepEqual(shadowed, [[4, 3]]);
  });

  it('judges a link whose values are not known yet', () => {
    assert.ok(canResolve(router.routes, { '@action': 'show', post: UNKNOWN_VALUE }));
    assert.ok(!canResolve(router.routes, { '@action': 'about', post: UNKNOWN_VALUE }));
  });

  it('names the arguments of a failed link, but not their values', () => {
    const { message, hint } = unresolvedError(router.routes, { '@action': 'about', token: 'secret' });
    assert.match(hint!, /has no place for "token"/);
    assert.doesNotMatch(message, /secret/);
  });
});
