import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, beforeEach, describe, it } from 'node:test';
import { bootSecured, METHOD, securedProject } from '../../support/security.ts';

const FORM = '<f:form action="count" controller="Desk"><f:form.textfield name="count" /></f:form>';
const MIDDLEWARE = `import { HttpResponse, type Middleware } from 'millrace';`;
const routeTo = (action: string) => ({
  uriPattern: action,
  defaults: { '@package': 'Acme.Site', '@controller': 'Desk', '@action': action, '@format': 'html' },
  appendExceedingArguments: true,
});

const rootPath = securedProject({
  'Classes/Language.ts': `${MIDDLEWARE}
    export class Language implements Middleware {
      async process(request, next) {
        if (request.path === '/office') return HttpResponse.redirect('/en/office');
        if (request.path === '/en/office' && request.header('x-early')) {
          return new HttpResponse('Early', { status: Number(request.header('x-early')) });
        }
        request.path = request.path.replace('/en/', '/');
        return (await next(request)).addHeader('x-passes', 'one');
      }
    }`,
  'Classes/Curfew.ts': `${MIDDLEWARE}
    export class Curfew implements Middleware {
      process(request, next) {
        const isClosed = request.routeValues?.['@action'] === 'office' && request.header('x-late');
        return isClosed ? HttpResponse.redirect('/closed') : next(request);
      }
    }`,
  'Classes/Domain/Model/Door.ts': `import { entity } from 'millrace';
    @entity() export class Door { isLocked = false; }`,
  'Classes/Controller/DeskController.ts': `import { ActionController, Dispatcher, PersistenceManager, type Integer } from 'millrace';
    import { Door } from '../Domain/Model/Door.ts';
    export class DeskController extends ActionController {
      constructor(private readonly dispatcher: Dispatcher, private readonly persistence: PersistenceManager) { super(); }
      doorAction(isLocked: boolean, door: Door = new Door()) {
        door.isLocked = isLocked;
        if (this.persistence.isNew(door)) this.persistence.add(door); else this.persistence.update(door);
        return this.persistence.identifierOf(door)!;
      }
      officeAction() { this.view.assign('nonce', this.request.httpRequest.cspNonce); }
      knockAction(door: Door) { return this.forward('room'); }
      hostAction(door: Door) {
        const options = { packageKey: 'Acme.Site', controllerName: 'Desk', actionName: 'room' };
        return this.dispatcher.dispatch(this.request.createSubRequest('--part', options));
      }
      roomAction() {}
      countAction(count: Integer) { return 'counted'; }
    }`,
  'Resources/Private/Templates/Desk/Office.html': `<h1>Office</h1><p>{nonce}</p><p>{f:security.cspNonce()}</p>
    <f:form actionUri="/en/count"><f:form.textfield name="count" /></f:form>`,
  'Resources/Private/Templates/Desk/Room.html': `<h1>Room</h1>${FORM}`,
  'Configuration/Policy.yaml': JSON.stringify({
    privilegeTargets: {
      [METHOD]: {
        'Acme.Site:Locked': { matcher: 'method(.*DeskController->(knock|host)Action(door.isLocked == true))' },
      },
    },
  }),
});
writeFileSync(
  join(rootPath, 'Configuration/Routes.yaml'),
  JSON.stringify(['door', 'office', 'knock', 'host', 'count'].map(routeTo)),
);
const middlewares = {
  language: { position: 'before routing', middleware: 'Acme\\Site\\Language' },
  curfew: { position: 'before dispatch', middleware: 'Acme\\Site\\Curfew' },
};
const providers = { DefaultProvider: { provider: 'PersistedUsernamePasswordProvider' } };
const application = await bootSecured(
  rootPath,
  { authentication: { providers } },
  { settings: { Neos: { Flow: { http: { middlewares } } } } },
);
after(() => application.shutdown());

const browser = application.browser();
const post = (path, fields = {}, headers = {}) =>
  browser.open(path, { method: 'POST', body: new URLSearchParams(fields), headers, redirect: 'manual' });

function fail(page, { headers = {}, target = page.attributes('form', 'action')[0] } = {}) {
  const [names, values] = ['name', 'value'].map((name) => page.attributes('form input', name));
  const fields = names.map((name, index) => [name, name.includes('count') ? 'many' : values[index]]);
  return post(target, fields, headers);
}

describe("the way back to a failed form, and the application's middleware", async () => {
  const office = await browser.open('/en/office');

  it('goes by the paths that the client has asked for, and changes the response once', async () => {
    const failed = await fail(await fail(office));
    assert.deepEqual([failed.status, failed.texts('h1'), failed.headers.get('x-passes')], [400, ['Office'], 'one']);
  });

  it('ends with the refusal of a middleware, before routing or after', async () => {
    const early = await fail(office, { headers: { 'x-early': '403' } });
    assert.deepEqual([early.status, early.body], [403, 'Early']);
    const late = await fail(office, { headers: { 'x-late': 'yes' } });
    assert.deepEqual([late.status, late.headers.get('location')], [303, '/closed']);
  });

  it("answers with the form's errors in place of a middleware's success", async () => {
    const failed = await fail(office, { headers: { 'x-early': '200' } });
    assert.equal(failed.status, 400);
    assert.match(failed.texts('h1')[0], /"count" is invalid/);
  });

  it("has the response's nonce", async () => {
    const [ofController, ofResponse] = (await fail(office)).texts('p');
    assert.equal(ofController, ofResponse);
  });
});

describe('the conditions of a routed action that does not run on the way back', async () => {
  const door = (await post('/door', { isLocked: false })).body;
  const other = (await post('/door', { isLocked: false })).body;
  const lock = (isLocked: boolean) => post('/door', { door, isLocked });
  beforeEach(() => lock(false));

  it('hold where it had forwarded a POST', async () => {
    const room = await post(`/knock?door=${door}`);
    assert.deepEqual((await fail(room)).texts('h1'), ['Room']);
    await lock(true);
    assert.equal((await fail(room)).status, 401);
  });

  it('hold where it had embedded the form, whatever arguments it gets this time', async () => {
    const room = await browser.open(`/host?door=${door}`);
    const target = `/host?door=${other}&--part[@controller]=Desk&--part[@action]=count`;
    assert.deepEqual((await fail(room, { target })).texts('h1'), ['Room']);
    await lock(true);
    assert.equal((await fail(room, { target })).status, 401);
  });
});
