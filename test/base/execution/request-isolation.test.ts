import assert from 'node:assert/strict';
import { it } from 'node:test';
import { noteFiles, OTHERS_NOTES } from '../../support/notes.ts';
import { addAccount, bootSecured, ENTITY, loginForm, securedProject } from '../../support/security.ts';
import { TestBrowser } from '../../../src/testing.ts';

const LOCALES = ['de', 'fr', 'it', 'nl', 'da', 'sv', 'pl'];

const rootPath = securedProject({
  ...noteFiles,
  'Configuration/Settings.yaml': `Neos: { Flow: { i18n: { availableLocales: [${LOCALES}], detection: { acceptLanguage: true } } } }`,
  'Configuration/Policy.yaml': JSON.stringify({
    privilegeTargets: { [ENTITY]: { 'Acme.Site:Others': { matcher: OTHERS_NOTES } } },
  }),
  'Classes/Basket.ts': `import { scope } from 'millrace';
    import type { Note } from './Domain/Model/Note.ts';
    @scope('session') export class Basket { note: Note | null = null; }`,
  'Classes/Witness.ts': `import { LocaleService, SecurityContext, Session, scope } from 'millrace';
    import { Basket } from './Basket.ts';
    import { Note } from './Domain/Model/Note.ts';
    import { NoteRepository } from './Domain/Repository/NoteRepository.ts';
    @scope('singleton') export class Witness {
      inFlight = 0;
      mostInFlight = 0;
      constructor(readonly security: SecurityContext, readonly session: Session, readonly locales: LocaleService,
        readonly basket: Basket, readonly notes: NoteRepository) {}
      settle(name: string) {
        this.session.set('name', name);
        this.basket.note = Object.assign(new Note(), { title: name, owner: this.security.account });
        this.notes.add(this.basket.note);
      }
      async look(turns: number) {
        for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
        const titles = (await this.notes.findAll()).map((note) => note.title);
        return [this.security.account?.accountIdentifier, await this.session.get('name'), this.basket.note?.title, this.locales.currentLocale, titles];
      }
    }`,
  'Classes/Controller/LookController.ts': `import { ActionController, type Integer } from 'millrace';
    import { Witness } from '../Witness.ts';
    export class LookController extends ActionController {
      constructor(private readonly witness: Witness) { super(); }
      settleAction(name: string) { this.witness.settle(name); return 'settled'; }
      async aroundAction(turns: Integer) {
        const { witness } = this;
        witness.mostInFlight = Math.max(witness.mostInFlight, ++witness.inFlight);
        const unchecked = witness.security.withoutAuthorizationChecks(() => witness.look(turns));
        const views = [await witness.look(turns % 3), await witness.look(turns)];
        const total = (await unchecked).at(-1).length;
        witness.inFlight--;
        return { views, total };
      }
    }`,
});

it("1,000 interleaved requests of 50 users never see another's account, session, locale or entities", async (context) => {
  const application = await bootSecured(rootPath);
  context.after(() => application.shutdown());
  const { port } = await application.listen({ port: 0 });
  const users = await Promise.all(
    Array.from({ length: 50 }, async (_, index) => {
      const [name, locale] = [`user${index}`, LOCALES[index % LOCALES.length]];
      await addAccount(application, name);
      // Over real connections, which the users take turns on.
      const send = (request) => fetch(request, { redirect: 'manual' });
      const browser = new TestBrowser(send, `http://127.0.0.1:${port}/`, { 'accept-language': locale });
      const { csrfToken } = (await browser.open('/login/authenticate', loginForm(name))).json();
      assert.equal((await browser.open('/look/settle', { json: { name, __csrfToken: csrfToken } })).body, 'settled');
      return { name, locale, browser };
    }),
  );

  const visit = async (number) => {
    const { name, locale, browser } = users[number % users.length];
    const own = [name, name, name, locale, [name]];
    assert.deepEqual((await browser.open(`/look/around?turns=${(number * 7) % 23}`)).json(), {
      views: [own, own],
      total: 50,
    });
  };
  let next = 0;
  await Promise.all(
    Array.from({ length: 100 }, async () => {
      while (next < 1000) await visit(next++);
    }),
  );
  assert.ok(application.get('Acme\\Site\\Witness').mostInFlight > 10, 'the requests overlapped');
});
