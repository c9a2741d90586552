// Crosses every way to an action with every guard. A new way or guard is one entry in its table.
import assert from 'node:assert/strict';
import { after, describe, it } from 'node:test';
import { AccountRepository } from '../../../src/index.ts';
import type { Dictionary } from '../../../src/base/values/plain-data.ts';
import type { TestBrowser, TestPage } from '../../../src/testing.ts';
import { createProject } from '../../support/project.ts';
import { addAccount, bootSecured, logIn, METHOD, privileges } from '../../support/security.ts';

/** How a visitor asks, and what the world is like then. What is left out is as a guard would admit it. */
interface Visit {
  readonly method?: 'GET' | 'POST';
  readonly headers?: Dictionary<string>;
  readonly isAnonymous?: boolean;
  readonly lacksToken?: boolean;
  readonly lacksRole?: boolean;
  readonly isLocked?: boolean;
}

interface Guard {
  readonly admits?: Visit;
  readonly refuses: Visit;
  /** With what status. */
  readonly answers: number[];
  readonly filter?: (name: string) => Dictionary;
  /** For a privilege target that only the role `Keeper` has. */
  readonly condition?: string;
  readonly httpMethods?: string[];
  /** It protects an address, and not the action behind it. */
  readonly isForAddress?: boolean;
}

const byController = (interceptor: string) => (name: string) => ({
  pattern: 'ControllerObjectName',
  patternOptions: { controllerObjectNamePattern: `.*\\${name}(Rest)?Controller` },
  interceptor,
});
const byUri = (interceptor: string) => (name: string) => ({
  pattern: 'Uri',
  patternOptions: { uriPattern: `/${name}(/.*)?` },
  interceptor,
});
const LATE = { headers: { 'x-late': 'yes' } };
const POST = { method: 'POST' } as const;

const GUARDS: Dictionary<Guard> = {
  Firewall: { refuses: LATE, answers: [403], filter: byController('Acme\\Site\\Curfew') },
  Address: { refuses: LATE, answers: [403], filter: byUri('Acme\\Site\\Curfew'), isForAddress: true },
  Authentication: { refuses: { isAnonymous: true }, answers: [401], filter: byController('RequireAuthentication') },
  Csrf: { admits: POST, refuses: { ...POST, lacksToken: true }, answers: [403] },
  CrossSite: { admits: POST, refuses: { ...POST, headers: { 'sec-fetch-site': 'cross-site' } }, answers: [403] },
  Method: { admits: POST, refuses: { method: 'GET' }, answers: [405], httpMethods: ['POST', 'PUT'] },
  Privilege: { refuses: { lacksRole: true }, answers: [403], condition: '' },
  Condition: {
    refuses: { isLocked: true, lacksRole: true },
    admits: { lacksRole: true },
    answers: [403],
    condition: 'door.isLocked == true',
  },
};

type Send = (path: string, fields?: Dictionary<string>, method?: string) => Promise<TestPage>;

interface Way {
  /** @param earlier Sends what the visitor did before, when the guard still admitted them. */
  readonly take: (name: string, send: Send, earlier: Send, visit: Visit) => Promise<TestPage>;
  /** The request does not go to the action's own address. */
  readonly isIndirect?: boolean;
  /** It runs the action as a GET would, and so never does what takes a POST. */
  readonly isGet?: boolean;
  /** What it answers besides the guard's own refusal. */
  readonly answers?: number[];
}

/** Sends the form of a page so that it fails. */
async function failForm(page: TestPage, selector: string, send: Send, method: string): Promise<TestPage> {
  const [names, values] = ['name', 'value'].map((name) => page.attributes(`${selector} [type=hidden]`, name));
  const fields = names.map((name, index) => [name, values[index]]).filter(([name]) => name !== '__csrfToken');
  return send(page.attributes(selector, 'action')[0], { ...Object.fromEntries(fields), count: 'many' }, method);
}

const back = (open: Way['take'], selector = '#post', method = 'POST'): Way => ({
  take: async (name, send, earlier, visit) =>
    failForm(await open(name, earlier, earlier, visit), selector, send, method),
  isGet: true,
  answers: [400],
});
const route: Way['take'] = (name, send) => send(`/${name}`);
const forward: Way['take'] = (name, send) => send('/forward', { to: name });
const subRequest: Way['take'] = (name, send) => send('/embed', { '--inner[@controller]': name });

const WAYS: Dictionary<Way> = {
  'its route': { take: route },
  'a forward': { take: forward, isIndirect: true },
  'a forward in an initializer': { take: (name, send) => send('/early', { to: name }), isIndirect: true },
  'a sub-request': { take: subRequest, isIndirect: true },
  'a forward in a sub-request': {
    take: (name, send) =>
      send('/embed', { '--inner[@controller]': 'Way', '--inner[@action]': 'forward', '--inner[to]': name }),
    isIndirect: true,
  },
  'a widget': { take: (name, send) => send(`/${name}?__widgetId=search`) },
  REST: { take: (name, send) => send(`/${name}/rest`) },
  'a method override': {
    take: (name, send, _, { method }) => send(`/${name}/rest`, { __method: method === 'GET' ? 'GET' : 'PUT' }, 'POST'),
    answers: [400],
  },
  'a referrer': back(route),
  'the referrer of a GET form': back(route, '#get', 'GET'),
  'the referrer of a REST page': back((name, send) => send(`/${name}/rest`)),
  'the referrer of a forward': { ...back(forward), isIndirect: true },
};

const names = Object.keys(GUARDS);
const IMPORTS = `import { ActionController, Dispatcher, PersistenceManager, RestController, skipCsrfProtection, type Integer } from 'millrace';
  import { Door, runs } from '../Domain/Model/Door.ts';`;
const action = (name: string): string => `${name}Action(door: Door) { runs.push(this.request.httpRequest.method); }`;
const PAGE = `<f:widget.autocomplete for="search" objects="{0: {name: 'a'}}" searchProperty="name" />
  <f:form id="post" controller="Way" action="count" useMainRequest="true" />
  <f:form id="get" controller="Way" action="count" method="get" useMainRequest="true" />`;

const files: Dictionary<string> = {
  'Classes/Curfew.ts': `export class Curfew { invoke({ httpRequest }) { return httpRequest.header('x-late') === undefined; } }`,
  'Classes/Domain/Model/Door.ts': `import { entity } from 'millrace';
    @entity() export class Door { isLocked = false; }
    export const runs: string[] = [];`,
  'Classes/Controller/LoginController.ts': `import { AuthenticationController, SecurityContext } from 'millrace';
    export class LoginController extends AuthenticationController {
      constructor(private readonly security: SecurityContext) { super(); }
      tokenAction() { return this.security.csrfToken ?? ''; }
    }`,
  // The ways are open to anybody, so that only the guard of the action behind them can refuse.
  'Classes/Controller/WayController.ts': `${IMPORTS}
    export class WayController extends ActionController {
      constructor(private readonly dispatcher: Dispatcher, private readonly persistence: PersistenceManager) { super(); }
      @skipCsrfProtection() forwardAction(to: string) { return this.forward('run', this.request.mainRequest.arguments, { controller: to }); }
      protected initializeEarlyAction() { this.forward('run', this.request.arguments, { controller: String(this.request.arguments.to) }); }
      @skipCsrfProtection() earlyAction() { return ''; }
      @skipCsrfProtection() embedAction() {
        const options = { packageKey: 'Acme.Site', actionName: 'run', arguments: this.request.arguments };
        return this.dispatcher.dispatch(this.request.createSubRequest('--inner', options));
      }
      @skipCsrfProtection() countAction(count: Integer) { return 'counted'; }
      doorAction(isLocked: boolean, door: Door = new Door()) {
        door.isLocked = isLocked;
        if (this.persistence.isNew(door)) this.persistence.add(door); else this.persistence.update(door);
        return this.persistence.identifierOf(door)!;
      }
      runsAction() { return runs.splice(0); }
    }`,
  'Configuration/Policy.yaml': JSON.stringify({
    privilegeTargets: { [METHOD]: Object.fromEntries(names.flatMap(privilegeTargetOf)) },
    roles: {
      'Acme.Site:Keeper': privileges(Object.fromEntries(names.flatMap(privilegeTargetOf).map(([id]) => [id, 'GRANT']))),
    },
  }),
};
for (const name of names) {
  files[`Classes/Controller/${name}Controller.ts`] = `${IMPORTS}
    export class ${name}Controller extends ActionController { ${action('run')} }
    export class ${name}RestController extends RestController {
      protected override readonly resourceArgumentName = 'door';
      ${['show', 'create', 'update'].map(action).join('\n')}
    }`;
  for (const template of [`${name}/Run`, ...['Show', 'Create', 'Update'].map((each) => `${name}Rest/${each}`)]) {
    files[`Resources/Private/Templates/${template}.html`] = PAGE;
  }
}

function privilegeTargetOf(name: string): [string, Dictionary][] {
  const { condition } = GUARDS[name];
  const matcher = `method(Acme\\Site\\Controller\\${name}(Rest)?Controller->(run|show|create|update)Action(${condition}))`;
  return condition === undefined ? [] : [[`Acme.Site:${name}`, { matcher }]];
}

const routeTo = (uriPattern: string, controller: string, actionName: string, httpMethods: string[] = []) => ({
  uriPattern,
  defaults: { '@package': 'Acme.Site', '@controller': controller, '@action': actionName, '@format': 'html' },
  httpMethods,
  toLowerCase: false,
  appendExceedingArguments: true,
});
const routes = [
  routeTo('', 'Login', 'token'),
  routeTo('login/authenticate', 'Login', 'authenticate'),
  ...['forward', 'early', 'embed', 'count', 'door', 'runs'].map((name) => routeTo(name, 'Way', name)),
  ...names.map((name) => routeTo(name, name, 'run', GUARDS[name].httpMethods)),
  ...names.map((name) => routeTo(`${name}/rest`, `${name}Rest`, 'index', GUARDS[name].httpMethods)),
];

const rootPath = createProject({
  'Configuration/Routes.yaml': JSON.stringify(routes),
  ...Object.fromEntries(Object.entries(files).map(([path, text]) => [`Packages/Acme.Site/${path}`, text])),
});
const application = await bootSecured(rootPath, {
  authentication: { providers: { DefaultProvider: { provider: 'PersistedUsernamePasswordProvider' } } },
  crossSiteProtection: { strict: true },
  firewall: { filters: Object.fromEntries(names.map((name) => [name, GUARDS[name].filter?.(name) ?? null])) },
});
after(() => application.shutdown());

const [anonymous, member] = [application.browser(), application.browser()];
await addAccount(application, 'ann');
const csrfToken = (await logIn(member, 'ann')).body;
const door = (await anonymous.open('/door?isLocked=0', POST)).body;
const takeRuns = async (): Promise<string[]> => (await anonymous.open('/runs')).json();

/** Each request finds the world as its visit says, and only its own run of the action is recorded. */
function senderFor(visit: Visit): Send {
  const browser: TestBrowser = visit.isAnonymous ? anonymous : member;
  return async (path, fields = {}, method = visit.method ?? 'GET') => {
    await anonymous.open(`/door?door=${door}&isLocked=${visit.isLocked ?? false}`, POST);
    await application.run(async () => {
      const accounts = application.get(AccountRepository);
      const [account] = await accounts.findAll();
      account.roleIdentifiers = visit.lacksRole ? [] : ['Acme.Site:Keeper'];
      accounts.update(account);
    });
    await takeRuns();
    const url = new URL(path, 'http://localhost');
    const values = new URLSearchParams({ door, ...fields });
    if (method === 'GET') for (const [name, value] of values) url.searchParams.set(name, value);
    const headers = { ...visit.headers, ...(visit.lacksToken ? {} : { 'x-flow-csrftoken': csrfToken }) };
    return browser.open(url.pathname + url.search, { method, headers, body: method === 'GET' ? undefined : values });
  };
}

for (const [wayName, way] of Object.entries(WAYS)) {
  describe(`by ${wayName}`, () => {
    for (const [name, { admits = {}, refuses, answers, isForAddress, httpMethods }] of Object.entries(GUARDS)) {
      if (isForAddress && way.isIndirect) continue;
      const attempt = async (visit: Visit): Promise<{ status: number; runs: string[] }> => {
        const { status } = await way.take(name, senderFor(visit), senderFor(admits), visit);
        // A guard of unsafe requests has nothing against a GET, where a route takes one.
        const isHarmless = (method: string): boolean => admits.method === 'POST' && !httpMethods && method === 'GET';
        return { status, runs: (await takeRuns()).filter((method) => !isHarmless(method)) };
      };

      it(`an action runs only if the guard "${name}" admits it`, async () => {
        const admitted = await attempt(admits);
        const isReachable = !(way.isGet && admits.method === 'POST');
        assert.equal(admitted.runs.length, isReachable ? 1 : 0, `It was answered with ${admitted.status}.`);
        assert.equal(admitted.status, way.isGet ? 400 : 200);

        const refused = await attempt(refuses);
        assert.deepEqual(refused.runs, []);
        assert.ok(
          [...answers, ...(way.answers ?? [])].includes(refused.status),
          `It was answered with ${refused.status}.`,
        );
      });
    }
  });
}
