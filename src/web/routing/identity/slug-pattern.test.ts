import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { SlugPattern } from './slug-pattern.ts';
import { MAX_SLUG_LENGTH, numberedSlug } from './slug-text.ts';

const slugFor = (pattern: string, entity: object, timeZone = 'UTC'): Promise<string> =>
  new SlugPattern(pattern, timeZone).slugFor(entity, 'id');

describe('SlugPattern', () => {
  it('transliterates letters, and drops emoji and other signs', async () => {
    const slugs = {
      'Straße ÄÖÜ': 'Strasse-AeOeUe',
      'Łódź—Αθήνα': 'Lodz-Athina',
      'Party 🎉👍🏽 🇩🇪 1️⃣ ℹ️ 👨‍👩‍👧 time': 'Party-time',
      'It’s 5 €': 'Its-5',
      '🎉': 'id',
    };
    for (const [title, slug] of Object.entries(slugs)) assert.equal(await slugFor('{title}', { title }), slug);
  });

  it('leaves out empty segments, and never steps through folders', async () => {
    assert.equal(await slugFor('{desk.name}/{title}', { desk: null, title: 'Thaw' }), 'Thaw');
    assert.equal(await slugFor('{a}/{b}', { a: '..', b: 'Thaw' }), 'id/Thaw');
  });

  it('writes dates in its time zone', async () => {
    assert.equal(await slugFor('{date}', { date: new Date('2026-03-07T23:30:00Z') }, 'Europe/Berlin'), '2026-03-08');
  });

  it('refuses a malformed pattern', () => {
    for (const pattern of ['{title', 'title}', '{}', 'x'.repeat(256)]) {
      assert.throws(() => new SlugPattern(pattern, 'UTC'), { code: 'ROUTE_PATTERN_INVALID' });
    }
  });

  it('makes of any text a slug that fits its column and that a browser sends as it is', async () => {
    const text = fc.oneof(fc.string({ unit: 'binary', size: 'large' }), fc.stringMatching(/^[./ a-]{0,300}$/));
    const property = fc.asyncProperty(text, text, fc.nat(1000), async (a, b, collision) => {
      const slug = numberedSlug(await slugFor('{a}/{b}', { a, b }), collision);
      assert.ok(slug.length > 0 && slug.length <= MAX_SLUG_LENGTH);
      assert.equal(new URL(`http://localhost/x/${slug}`).pathname, `/x/${slug}`);
    });
    await fc.assert(property, { seed: 5, numRuns: 300 });
  });
});
