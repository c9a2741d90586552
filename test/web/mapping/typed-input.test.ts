import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { TestApplication } from 'millrace/testing';
import { createSite } from '../../support/web.ts';

const rootPath = createSite({
  'Classes/Offer.ts': `
    import { column, entity, type Integer } from 'millrace';
    @entity() export class Offer {
      @column({ length: 5 }) title = '';
      @column({ type: 'decimal', precision: 6, scale: 2 }) price = '0';
      @column({ nullable: false }) due: Date | null = new Date();
      @column({ length: 3 }) private code = '';
      ratio = 0;
      count: Integer = 0;
      setCode(code: string) { this.code = code.trim(); }
    }`,
  'Classes/Controller/OfferController.ts': `
    import { ActionController, validate } from 'millrace';
    import { EelContext, evaluate, standardHelpers } from 'millrace/eel';
    import { Offer } from '../Offer.ts';
    export class OfferController extends ActionController {
      initializeAction() { this.mapping('offer').allowAllProperties(); }
      createAction(offer: Offer) { return { ...offer }; }
      pickAction(offer: Pick<Offer, 'title'>) { return offer; }
      @validate('text', 'StringLength', { maximum: 3 })
      noteAction(text: string) { return { text }; }
      @validate('at', 'DateTimeRange', { earliestDate: '2026-12-24' })
      bookAction(at: Date) { return String(evaluate('Date.hour(at)', new EelContext({ ...standardHelpers, at }))); }
      showAction(at: Date) { this.view.assign('at', at); }
    }`,
  'Resources/Private/Templates/Offer/Show.html': `{at.timestamp} {at -> f:format.date(format: 'H:i e')} {at -> f:format.date(forceLocale: 'de', cldrFormat: 'H')}`,
});
const boot = (i18n: object) => TestApplication.boot({ rootPath, settings: { Neos: { Flow: { i18n } } } });
const english = await boot({ timeZone: 'America/New_York' });
const german = await boot({ timeZone: 'Europe/Berlin', defaultLocale: 'de' });
after(() => Promise.all([english.shutdown(), german.shutdown()]));

/** The value of the field, or the message at it. */
async function typeInto(application: TestApplication, name: string, text: string, action = 'create') {
  const body = new URLSearchParams({ [`offer[${name}]`]: text });
  const page = await application
    .browser({ headers: { accept: 'application/json' } })
    .open(`/offer/${action}`, { method: 'POST', body });
  const answer = JSON.parse(page.body);
  return page.status === 200 ? answer[name] : answer.errors[`offer.${name}`][0].message;
}

for (const [name, text, inEnglish, inGerman] of [
  ['price', ' 1.50', '1.50', '1.50'],
  ['price', '1,50', /such as 1234\.5/, '1.50'],
  ['price', '1.000', /such as 1234\.5/, /wie 1234\.5/],
  ['price', '1.2345', /2 or fewer decimal places/, /2 Nachkommastellen/],
  ['price', '10000', /from -9999\.99 to 9999\.99/, /9999\.99/],
  ['ratio', '1.000', 1, /wie 1234\.5/],
  ['ratio', '1.234', 1.234, 1.234],
  ['ratio', '1,5', /such as 1234\.5/, 1.5],
  ['count', '1.000', /such as 1000/, /wie 1000/],
  ['count', '3000000000', /to 2147483647/, /2147483647/],
  ['title', 'abcdef', /5 or fewer/, /5/],
  ['title', 'ab\r\ncd', 'ab\ncd', 'ab\ncd'],
  ['code', '  abc  ', 'abc', 'abc'],
  ['code', 'abcd', /3 or fewer/, /3/],
  ['due', '20261224', '2026-12-24T05:00:00.000Z', '2026-12-23T23:00:00.000Z'],
  ['due', '24.12.2026 8:30', '2026-12-24T13:30:00.000Z', '2026-12-24T07:30:00.000Z'],
  ['due', '1798070400', '2026-12-24T00:00:00.000Z', '2026-12-24T00:00:00.000Z'],
  ['due', '241226', /such as 2026-12-24/, /etwa 2026-12-24/],
  ['due', '', /required/, /\w/],
] as const) {
  test(`reads ${JSON.stringify(text)} as a ${name} rightly, or names the form wanted`, async () => {
    for (const [application, expected] of [
      [english, inEnglish],
      [german, inGerman],
    ] as const) {
      const outcome = await typeInto(application, name, text);
      if (expected instanceof RegExp) assert.match(outcome, expected);
      else assert.equal(outcome, expected);
    }
  });
}

test('a type that is picked from an entity has the limits of its columns', async () => {
  assert.match(await typeInto(english, 'title', 'abcdef', 'pick'), /5 or fewer/);
});

test('StringLength counts a line break as one character', async () => {
  assert.equal((await english.browser().open('/offer/note?text=a%0D%0Ab')).status, 200);
});

test('each application of a process reads and shows dates in its own zone', async () => {
  const pages = await Promise.all(
    [english, german].map((one) => one.browser().open('/offer/show?at=1970-01-01T12:00')),
  );
  assert.deepEqual(
    pages.map((page) => page.body),
    ['61200 12:00 America/New_York 12', '39600 12:00 Europe/Berlin 12'],
  );
});

test("validators and Eel use the application's zone", async () => {
  const book = (application: TestApplication) => application.browser().open('/offer/book?at=2026-12-24T03:00Z');
  assert.deepEqual([(await book(english)).status, (await book(german)).body], [400, '4']);
});

test('an unknown zone stops the boot', () =>
  assert.rejects(boot({ timeZone: 'Mars/Olympus' }), { code: 'I18N_SETTING_INVALID' }));
