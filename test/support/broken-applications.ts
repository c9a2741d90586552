import { BLOG, PRIVATE, route } from './checked-project.ts';
import type { Files } from './project.ts';

/** What is wrong, the code that it gets, and the files that make it so. */
export type BrokenApplication = readonly [kind: string, code: string, files: Files];

export function classFile(name: string, imports: string, source: string): Files {
  return { [`${BLOG}/Classes/${name}.ts`]: `${imports && `import { ${imports} } from 'millrace';`}\n${source}` };
}

const yaml = (name: string, text: string): Files => ({ [`Configuration/${name}.yaml`]: text });
const flow = (settings: string): Files => yaml('Settings', `Neos: { Flow: { ${settings} } }`);
const routes = (text: string): Files => yaml('Routes', route('', 'Post', 'index') + text);
const tag = (members: string, options = ''): Files =>
  classFile('Tag', 'entity, identifier, oneToMany, Collection', `@entity(${options}) export class Tag { ${members} }`);
const order = (members: string): Files => classFile('Order', 'validate', `export class Order { ${members} }`);
const advice = (pointcut: string): Files =>
  classFile('Audit', 'aspect, before', `@aspect() export class Audit { @before('${pointcut}') note() {} }`);
const singletons = (source: string): Files =>
  classFile('Services', 'scope', source.replaceAll('export class', "@scope('singleton') export class"));
const middleware = (name: string): Files =>
  flow(`http: { middlewares: { stamp: { position: start, middleware: Acme\\Blog\\${name} } } }`);
const provider = (settings: string): Files =>
  flow(`security: { authentication: { providers: { Default: { ${settings} } } } }`);
const target = (type: 'Method' | 'Entity', matcher: string): Files => {
  const typeName = type === 'Method' ? 'Method\\MethodPrivilege' : 'Entity\\Doctrine\\EntityPrivilege';
  const targets = `'Neos\\Flow\\Security\\Authorization\\Privilege\\${typeName}': { 'Acme.Blog:Some': { matcher: '${matcher}' } }`;
  return yaml('Policy', `privilegeTargets: { ${targets} }`);
};
const itemController = (members: string): Files =>
  classFile(
    'Controller/ItemController',
    'ActionController, mapRequestBody, route',
    `export class ItemController extends ActionController { ${members} }`,
  );
const pdfView = (entry: string): Files => yaml('Views', `- { requestFilter: 'isFormat("pdf")', ${entry} }`);
const role = (definition: string): Files => yaml('Policy', `roles: { 'Acme.Blog:Editor': { ${definition} } }`);

/** These never served a request. */
export const UNBOOTABLE: readonly BrokenApplication[] = [
  ['malformed YAML', 'CONFIGURATION_SYNTAX', yaml('Settings', 'a: [')],
  ['erased defaults', 'CONFIGURATION_SETTING_INVALID', yaml('Settings', 'Neos:\n  Flow:')],
  ['a malformed class', 'CLASS_SYNTAX', classFile('Tag', '', 'export class Tag { (')],
  ['an import that is not installed', 'CLASS_LOAD_FAILED', classFile('Tag', '', "import 'nil'; export class Tag {}")],
  [
    'a class file that throws',
    'CLASS_LOAD_FAILED',
    classFile('Tag', '', "export class Tag {}\nthrow new Error('no');"),
  ],
  ['an unknown scope', 'OBJECT_CONFIGURATION', yaml('Objects', 'Acme\\Blog\\Controller\\PostController: { scope: x }')],
  ['an unknown object', 'OBJECT_UNKNOWN', yaml('Objects', 'Acme\\Blog\\Cart: { scope: session }')],
  [
    'an interface without a class',
    'OBJECT_MISSING_DEPENDENCY',
    singletons('export interface A {} export class B { constructor(a: A) {} }'),
  ],
  [
    'an interface with two classes',
    'OBJECT_AMBIGUOUS',
    singletons(
      'export interface A {} export class B implements A {} export class C implements A {} export class D { constructor(a: A) {} }',
    ),
  ],
  [
    'an implementation for another type argument',
    'OBJECT_MISSING_DEPENDENCY',
    singletons(
      'export interface Handler<T> { take(event: T): void } export class A implements Handler<Date> { take() {} } export class B { constructor(handler: Handler<string>) {} }',
    ),
  ],
  ['a circle of constructors', 'OBJECT_CIRCULAR', singletons('export class A { constructor(a: A) {} }')],
  ['a malformed pointcut', 'POINTCUT_SYNTAX', advice('method(')],
  ['a pointcut on an unknown type', 'POINTCUT_REFERENCE', advice(String.raw`within(Acme\\Blog\\Nothing)`)],
  ['a short signing key', 'SIGNATURE_KEY_UNAVAILABLE', flow('security: { cryptography: { encryptionKey: abc } }')],
  ['an unknown middleware', 'HTTP_MIDDLEWARE_INVALID', middleware('Nothing')],
  [
    'a middleware without process()',
    'HTTP_MIDDLEWARE_INVALID',
    { ...middleware('Stamp'), ...classFile('Stamp', '', 'export class Stamp { handle() {} }') },
  ],
  ['a field that no column can hold', 'ENTITY_MAPPING', tag('odd = Symbol();')],
  ['a numeric identifier', 'ENTITY_MAPPING', tag('@identifier() id = 1;')],
  ['an index on no property', 'ENTITY_MAPPING', tag("name = '';", "{ indexes: [{ properties: ['nmae'] }] }")],
  [
    'an inverse side without an owner',
    'ENTITY_MAPPING',
    tag("@oneToMany({ mappedBy: 'up' }) tags = new Collection<Tag>();"),
  ],
  [
    'a repository of no entity',
    'ENTITY_MAPPING',
    classFile('Tags', 'Repository', 'export class Tags extends Repository<Date> {}'),
  ],
  ['an unknown time zone', 'DATABASE_SETTINGS', flow('persistence: { timeZone: Mars/Olympus }')],
  [
    'an unknown log backend',
    'LOG_CONFIGURATION',
    flow('log: { psr3: { Neos\\Flow\\Log\\PsrLoggerFactory: { audit: { main: { class: Acme\\Blog\\Nothing } } } } }'),
  ],
  ['an unknown cache backend', 'CACHE_CONFIGURATION', yaml('Caches', 'Acme_Blog: { backend: Acme\\Blog\\Nothing }')],
  [
    'an unknown storage',
    'RESOURCE_CONFIGURATION',
    flow('resource: { storages: { defaultPersistentResourcesStorage: { storage: Acme\\Blog\\Vault } } }'),
  ],
  ['a locale that is none', 'I18N_SETTING_INVALID', flow('i18n: { defaultLocale: "?" }')],
  ['a cookie domain that is none', 'SESSION_SETTING_INVALID', flow('session: { cookie: { domain: "a b" } }')],
  ['a misspelt validator', 'VALIDATOR_UNKNOWN', order("@validate('NotEmtpy') name = '';")],
  [
    'a misspelt option of a validator',
    'VALIDATOR_OPTIONS_INVALID',
    order("@validate('StringLength', { max: 1 }) name = '';"),
  ],
  ['a malformed route', 'ROUTE_PATTERN_INVALID', routes(route('a/{b', 'Post', 'index'))],
  [
    'a route part of no entity',
    'ROUTE_INVALID',
    routes(route('{id}', 'Post', 'index', 'routeParts: { id: { objectType: Acme\\Blog\\Nothing } }')),
  ],
  [
    'routes of an unknown package',
    'CONFIGURATION_ROUTES_INVALID',
    routes("- { uriPattern: '<Shop>', subRoutes: { Shop: { package: Acme.Shop } } }"),
  ],
  [
    'a shared controller',
    'MVC_CONTROLLER_SHARED',
    yaml('Objects', 'Acme\\Blog\\Controller\\PostController: { scope: singleton }'),
  ],
  ['a malformed request filter', 'VIEW_CONFIGURATION_INVALID', yaml('Views', "- requestFilter: 'isPackage('")],
  ['an unknown provider', 'SECURITY_CONFIGURATION', provider('provider: Nothing')],
  [
    'an unknown hashing strategy',
    'SECURITY_CONFIGURATION',
    flow('security: { cryptography: { hashingStrategies: { default: md5 } } }'),
  ],
  ['an unknown parent role', 'POLICY_INVALID', role("parentRoles: ['Acme.Blog:Author']")],
  [
    'an unknown privilege target',
    'POLICY_INVALID',
    role("privileges: [{ privilegeTarget: 'Acme.Blog:Edit', permission: GRANT }]"),
  ],
  ['a privilege on no entity', 'POLICY_INVALID', target('Entity', 'isType("Acme\\Blog\\Nothing")')],
];

/** These serve every request that doesn't need the broken part. */
export const PARTLY_BROKEN: readonly BrokenApplication[] = [
  [
    'a type converter without convert()',
    'MAPPING_CONVERTER_INVALID',
    classFile(
      'Money',
      'typeConverter',
      'export class Money {} @typeConverter(Money) export class Converter { convertFrom() {} }',
    ),
  ],
  [
    'a migration without its marker',
    'MIGRATION_INVALID',
    { [`${BLOG}/Migrations/Version20260101000000.sql`]: 'SELECT 1;' },
  ],
  ['a migration without a version', 'MIGRATION_INVALID', { [`${BLOG}/Migrations/First.sql`]: '-- migrate:up' }],
  ['a malformed translation file', 'I18N_XLIFF_INVALID', { [`${PRIVATE}/Translations/en/Mails.xlf`]: '<xliff>' }],
  [
    'a request body for no parameter',
    'VALIDATION_RULE_INVALID',
    itemController("@mapRequestBody('itme') saveAction(item: string) {}"),
  ],
  ['a route to a private method', 'MVC_ACTION_UNREACHABLE', itemController("@route('item') private showAction() {}")],
  [
    'a controller outside its folder',
    'MVC_ACTION_UNREACHABLE',
    classFile('Item', 'ActionController', 'export class Item extends ActionController { showAction() {} }'),
  ],
  ['an unknown view class', 'VIEW_CLASS_INVALID', pdfView('viewObjectName: Acme\\Blog\\Pdf')],
  [
    'a type converter whose dependency is missing',
    'OBJECT_MISSING_DEPENDENCY',
    classFile(
      'Money',
      'typeConverter',
      'export interface Rates {} export class Money {} @typeConverter(Money) export class Converter { constructor(rates: Rates) {} convert() {} }',
    ),
  ],
  [
    "a model's validator without validate()",
    'VALIDATOR_UNKNOWN',
    {
      ...classFile('Domain/Model/Tag', '', 'export class Tag {}'),
      ...classFile('Domain/Validator/TagValidator', '', 'export class TagValidator { isValid() {} }'),
    },
  ],
  ['a parameter that nothing converts', 'MAPPING_TYPE_UNSUPPORTED', itemController('showAction(address: URL) {}')],
  ['a misspelt option of a view', 'VIEW_OPTION_INVALID', pdfView('options: { templateRootPath: [a] }')],
  [
    'a fixed template that is missing',
    'VIEW_TEMPLATE_MISSING',
    pdfView('options: { templatePathAndFilename: a.html }'),
  ],
  ['advice for no method', 'POINTCUT_UNUSED', advice(String.raw`method(Acme\\Blog\\.*->purge())`)],
  ['a privilege for no method', 'POINTCUT_UNUSED', target('Method', 'method(Acme\\Blog\\.*->purge())')],
];

/** These run commands, and their server refuses to start. */
export const UNSERVABLE: readonly BrokenApplication[] = [
  ['a proxy that is no address', 'HTTP_SETTING_INVALID', flow('http: { trustedProxies: { proxies: [near] } }')],
  ['a relative base URI', 'HTTP_SETTING_INVALID', flow('http: { baseUri: /shop }')],
  ['a limit that is no size', 'HTTP_SETTING_INVALID', flow('http: { limits: { bodySize: large } }')],
];
