import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { Kernel } from '../../../src/core/kernel/kernel.ts';
import { localeService, translationFiles, translator } from '../../../src/web/i18n/services.ts';
import { runInExecution } from '../../../src/base/execution/execution.ts';
import { HttpRequest } from '../../../src/http/messages/http-request.ts';
import { HttpResponse } from '../../../src/http/messages/http-response.ts';
import { LocaleMiddleware } from '../../../src/web/i18n/locale-middleware.ts';
import { createProject } from '../../support/project.ts';

const TRANSLATIONS = 'Packages/Acme.Blog/Resources/Private/Translations';
const unit = (id, source, target) =>
  `<trans-unit id="${id}"><source>${source}</source>${target === undefined ? '' : `<target>${target}</target>`}</trans-unit>`;
const plurals = (id, ...forms) =>
  `<group restype="x-gettext-plurals">${forms.map((form, index) => unit(`${id}[${index}]`, `${id} ${index}`, form)).join('')}</group>`;
const xliff = (body, attributes = '') =>
  `<xliff version="1.2"><file source-language="en" ${attributes}><body>${body}</body></file></xliff>`;

const rootPath = createProject({
  [`${TRANSLATIONS}/en/Main.xlf`]: xliff(
    unit('color', 'Color') + unit('more', 'More') + plurals('posts', undefined, undefined),
  ),
  [`${TRANSLATIONS}/en_GB/Main.xlf`]: xliff(unit('color', 'Colour')),
  [`${TRANSLATIONS}/de/Main.xlf`]: xliff(
    unit('color', 'Color', 'Farbe') + unit('more', 'More', 'Mehr') + unit('new', 'New', ''),
  ),
  [`${TRANSLATIONS}/de_CH/Main.xlf`]: xliff(unit('color', 'Color')),
  [`${TRANSLATIONS}/fr/Main.xlf`]: xliff(plurals('posts', 'billet', 'billets')),
  [`${TRANSLATIONS}/ar/Main.xlf`]: xliff(plurals('posts', 'zero', 'one', 'two', 'few', 'many', 'other')),
  'Packages/Acme.Blog/Resources/Public/logo.de.png': '',
  'Data/Translations/de/Any.xlf': xliff(unit('more', 'More', 'Weiter'), 'product-name="Acme.Blog" original="Main"'),
});
const kernel = new Kernel({ rootPath, env: {} });
const locales = localeService(kernel);
const byId = (id, options) => translator(kernel).translateById(id, { package: 'Acme.Blog', ...options });
const fill = (label, values, locale = 'de') =>
  translator(kernel).translateByOriginalLabel(label, { arguments: values, locale });

describe('the translator', () => {
  test('a unit without a target falls back to its language, and then to its source', () => {
    assert.equal(byId('color', { locale: 'de-ch' }), 'Farbe');
    assert.equal(byId('new', { locale: 'de' }), 'New');
    assert.equal(byId('color', { locale: 'en_GB' }), 'Colour');
    assert.equal(byId('absent', { locale: 'de' }), undefined);
  });

  test('the global translations override those of packages', () => {
    assert.equal(byId('more', { locale: 'de' }), 'Weiter');
  });

  test('plurals follow the language of the text that was found', () => {
    const forms = (locale, ...quantities) => quantities.map((quantity) => byId('posts', { locale, quantity }));
    assert.deepEqual(forms('fr', 0, 1, 2, 1e6), ['billet', 'billet', 'billets', 'billets']);
    assert.deepEqual(forms('ar', 0, 1, 2, 3, 11, 100), ['zero', 'one', 'two', 'few', 'many', 'other']);
    assert.deepEqual(forms('ja', 1, 2), ['posts 0', 'posts 1']);
  });

  test('placeholders are formatted for the locale', () => {
    assert.equal(fill('{0,number} {1, number, percent}', [1234.5, 0.25]), '1.234,5 25\u00a0%');
    assert.equal(fill('{day,datetime,date,long}', { day: new Date(2024, 1, 9, 12) }), '9. Februar 2024');
  });

  test('an argument is never read as a placeholder, and a missing one is an error', () => {
    assert.equal(fill('{0} {1}', ['{1}', '$&']), '{1} $&');
    for (const label of ['{length}', '{constructor}', '{0', '{}'])
      assert.throws(() => fill(label, ['a']), { code: 'I18N_PLACEHOLDER_INVALID' });
  });

  test('no source or locale names a file', () => {
    assert.equal(byId('color', { source: '../de/Main' }), undefined);
    assert.throws(() => byId('color', { locale: '../de' }), { code: 'LOCALE_INVALID' });
  });

  test('the check finds broken files of every locale', () => {
    const broken = new Kernel({ rootPath: createProject({ [`${TRANSLATIONS}/sv/Main.xlf`]: '<xliff>' }) });
    assert.deepEqual(
      translationFiles(broken)
        .check()
        .map(({ code }) => code),
      ['I18N_XLIFF_INVALID'],
    );
  });
});

describe('locales', () => {
  test('each request has its own', async () => {
    const translateIn = (locale) =>
      runInExecution(async () => {
        locales.currentLocale = locale;
        await new Promise(setImmediate);
        return [locales.withLocale('en_GB', () => byId('color')), byId('color')];
      });
    assert.deepEqual(await Promise.all(['de', 'en'].map(translateIn)), [
      ['Colour', 'Farbe'],
      ['Colour', 'Color'],
    ]);
  });

  test('the chain follows the fallback rule', () => {
    const chainWith = (i18n) =>
      localeService(new Kernel({ rootPath, settings: { Neos: { Flow: { i18n } } } })).localeChain('de_CH');
    assert.deepEqual(chainWith({ fallbackRule: { order: ['fr_CH'] } }), ['de_CH', 'de', 'fr_CH', 'fr', 'en']);
    assert.deepEqual(chainWith({ fallbackRule: { order: ['fr_CH'], strict: true } }), ['de_CH', 'fr_CH', 'en']);
    assert.throws(() => chainWith({ defaultLocale: 'German' }), { code: 'I18N_SETTING_INVALID' });
  });

  test('Accept-Language chooses among the available ones', () => {
    const headers = ['sv, de-AT;q=0.5, fr;q=0.8', 'de-CH', 'fr;q=0, sv', ';;,q=,\0', undefined];
    assert.deepEqual(
      headers.map((header) => locales.detectLocale(header)),
      ['fr', 'de_CH', 'en', 'en', 'en'],
    );
  });

  test('a localised file stands in for the plain one', () => {
    const logo = 'resource://Acme.Blog/Public/logo';
    assert.equal(locales.localizedFile(`${logo}.png`, 'de_CH'), `${logo}.de.png`);
    assert.equal(locales.localizedFile(`${logo}.png`, 'fr'), `${logo}.png`);
  });

  test('the middleware asks the query, the cookie and the header, as far as it is told to', () => {
    const respond = (detection, uri, headers) =>
      runInExecution(() =>
        new LocaleMiddleware(locales, detection).process(
          new HttpRequest({ uri, headers }),
          () => new HttpResponse(locales.currentLocale),
        ),
      );
    const all = { queryParameter: 'lang', cookie: 'locale', acceptLanguage: true };
    const headers = { cookie: 'locale=fr', 'accept-language': 'de' };
    assert.equal(respond(all, '/?lang=ar', headers).body, 'ar');
    assert.equal(respond(all, '/?lang[]=ar', headers).body, 'fr');
    assert.equal(respond(all, '/?lang=sv', { 'accept-language': 'de' }).body, 'de');
    assert.match(String(respond(all, '/', headers).header('vary')), /Cookie, Accept-Language/);
    assert.equal(respond({}, '/?lang=ar', headers).body, 'en');
  });
});
