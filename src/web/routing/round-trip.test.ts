import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { routerFor } from '../../../test/support/routes.ts';
import { PathMatcher } from './matching/path-matcher.ts';
import { routePathOf, type Router } from './router.ts';

const RUNS = { seed: 5, numRuns: 1500 };

interface Piece {
  readonly separator: string;
  readonly word: string | undefined;
  readonly isOptional: boolean;
}

const word = fc.constantFrom('shop', 'Offers', 'Übersicht', '北京', 'a b', 'v1.0', '100%');
const piecesWith = (...separators: string[]) =>
  fc.array(
    fc.record({
      separator: fc.constantFrom(...separators),
      word: fc.option(word, { nil: undefined, freq: 2 }),
      isOptional: fc.boolean(),
    }),
    { minLength: 1, maxLength: 5 },
  );
const valuesOf = (text: fc.Arbitrary<string>) => fc.array(fc.option(text, { freq: 4 }), { minLength: 5, maxLength: 5 });
// No URI can hold a segment of one or two dots: clients take it for a step through folders.
const anyText = fc.string({ unit: 'grapheme', minLength: 1, maxLength: 6 }).filter((text) => !/^\.+$/.test(text));
const trickyText = fc.constantFrom('a.b', 'a-b', 'a/b', '%2F', 'shop', 'A', '?#', '-', 'a+b c');

/** A route of the pieces, and values for it. A null leaves an optional part at its default. */
function routeOf(pieces: readonly Piece[], texts: readonly (string | null)[], toLowerCase: boolean) {
  const route = { uriPattern: '', defaults: {} as Record<string, string>, toLowerCase };
  const values: Record<string, string> = {};
  for (const [index, piece] of pieces.entries()) {
    const text = (index === 0 ? '' : piece.separator) + (piece.word ?? `{p${index}}`);
    const isOptional = piece.isOptional && !route.uriPattern.endsWith(')');
    route.uriPattern += isOptional ? `(${text})` : text;
    if (piece.word !== undefined) continue;
    if (isOptional) route.defaults[`p${index}`] = 'default';
    values[`p${index}`] = texts[index] ?? 'default';
  }
  return { route, values };
}

/** As a browser would send it. */
function requestFor(router: Router, values: Record<string, string>) {
  const uri = router.resolve(values, { baseUri: 'http://localhost/app/', absolute: true }) as string;
  return { method: 'GET', relativePath: new URL(uri).pathname.slice('/app/'.length) };
}

describe('whatever a route builds', () => {
  it('it matches again', () => {
    const texts = valuesOf(fc.oneof(anyText, trickyText));
    const property = fc.property(piecesWith('/', '-', '.', '/by/'), texts, fc.boolean(), (...parts) => {
      const { route, values } = routeOf(...parts);
      const router = routerFor([route]);
      assert.ok(router.match(requestFor(router, values)), route.uriPattern);
    });
    fc.assert(property, RUNS);
  });

  it('it matches with the same values, where the pattern is unambiguous', () => {
    const unambiguous = piecesWith('/').filter((pieces) => pieces.filter((piece) => piece.isOptional).length < 2);
    const texts = valuesOf(fc.oneof(anyText, trickyText));
    const property = fc.property(unambiguous, texts, (pieces, given) => {
      const { route, values } = routeOf(pieces, given, false);
      const router = routerFor([route]);
      assert.deepEqual(router.match(requestFor(router, values)), values, route.uriPattern);
    });
    fc.assert(property, RUNS);
  });

  it('it matches for the patterns that Flow fails', () => {
    const cases = [
      ['{post}(.{@format})', { post: 'thaw', '@format': 'html' }, '/thaw'],
      ['{post}(.{@format})', { post: 'thaw', '@format': 'json' }, '/thaw.json'],
      ['shop(/{region})/offers', { region: 'all' }, '/shop/offers'],
      ['shop(/{region})/offers', { region: 'north' }, '/shop/north/offers'],
      ['About/Über', {}, '/about/%C3%9Cber'],
    ] as const;
    for (const [uriPattern, values, uri] of cases) {
      const defaults = uriPattern.includes('region')
        ? { region: 'all' }
        : uri.includes('thaw')
          ? { '@format': 'html' }
          : {};
      const router = routerFor([{ uriPattern, defaults }]);
      assert.equal(router.resolve(values), uri);
      assert.deepEqual(router.match({ method: 'GET', relativePath: uri }), values);
    }
  });
});

describe('the indexes', () => {
  it('give what trying each route in turn would', () => {
    const route = fc.tuple(piecesWith('/', '-', '.'), valuesOf(trickyText), fc.constantFrom('a', 'B', undefined));
    const property = fc.property(fc.array(route, { minLength: 1, maxLength: 12 }), (generated) => {
      const all = generated.map(([pieces, texts, action]) => {
        const { route: entry, values } = routeOf(pieces, texts, true);
        if (action !== undefined) entry.defaults['@action'] = values['@action'] = action;
        return { entry, values };
      });
      const router = routerFor(all.map(({ entry }) => entry));
      for (const { values } of all) {
        assert.equal(
          router.resolve(values),
          router.routes.map((each) => router.resolveWith(each, values, {})).find(Boolean),
        );
        const request = requestFor(router, values);
        const matches = router.routes.map((each) => new PathMatcher(each, routePathOf(request), {}).match());
        assert.deepEqual(router.match(request), matches.find(Boolean));
      }
    });
    fc.assert(property, { ...RUNS, numRuns: 200 });
  });
});
