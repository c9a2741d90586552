import { frameworkManifest } from '../../core/packages/index.ts';
import { json } from './code-text.ts';
import { layoutFiles, packageFiles, page } from './package-files.ts';
import { within, type Files } from './scaffold.ts';

const TSCONFIG = `{
  "compilerOptions": {
    "target": "ES2023",
    "lib": ["ES2023", "ESNext.Decorators"],
    "module": "NodeNext",
    "types": ["node"],
    "strict": true,
    "noImplicitOverride": true,
    "verbatimModuleSyntax": true,
    "allowImportingTsExtensions": true,
    "skipLibCheck": true,
    "noEmit": true
  },
  "include": ["Packages"]
}
`;

const SETTINGS = `# These override the settings of all packages. Those in Development/ and Production/ apply to one context.
# \`npx millrace configuration:show --path Neos.Flow\` shows what is set, and where.
Neos:
  Flow:
    persistence:
      backendOptions:
        # Such as postgresql://user:password@host/database. Without it, the database is a SQLite file in Data/.
        url: '%env:DATABASE_URL%'
    http:
      # Any other host gets a 400. For Production, add your site's names here, or set TRUSTED_HOSTS=example.com.
      trustedHosts: [localhost, '*.localhost', 127.0.0.1, '[::1]', '%env(string):TRUSTED_HOSTS%']
      securityHeaders:
        frameOptions: SAMEORIGIN
        contentTypeOptions: nosniff
        referrerPolicy: strict-origin-when-cross-origin
        # Sent over HTTPS only. Browsers then refuse plain HTTP for a year.
        strictTransportSecurity: max-age=31536000
        contentSecurityPolicy:
          # Pages load only this site's files. An inline script or style needs nonce="{f:security.cspNonce()}".
          enabled: true
          # directives:
          #   img-src: "'self' data: https://images.example.com"
    security:
      crossSiteProtection:
        # Refuses what other sites make a browser post. List those that may in trustedOrigins.
        strict: true
      authentication:
        passwordChangeEndsSessions: true
`;

const PRODUCTION_SETTINGS = `Neos:
  Flow:
    session:
      cookie:
        # Logins then need HTTPS.
        secure: true
`;

const CONTROLLER = `import { ActionController } from 'millrace';

export class StandardController extends ActionController {
  indexAction() {
    this.view.assign('nodeVersion', process.version);
  }
}
`;

/** @param dependency What npm installs as `millrace`. */
export function applicationFiles(name: string, packageKey: string, dependency: string): Files {
  return {
    'package.json': manifest(name, dependency),
    'tsconfig.json': TSCONFIG,
    'Configuration/Settings.yaml': SETTINGS,
    'Configuration/Production/Settings.yaml': PRODUCTION_SETTINGS,
    'Configuration/Routes.yaml': routes(packageKey),
    ...within(`Packages/${packageKey}`, {
      ...packageFiles(packageKey),
      'Classes/Controller/StandardController.ts': CONTROLLER,
      'Resources/Private/Templates/Standard/Index.html': startPage(packageKey),
      ...layoutFiles(packageKey),
      'Tests/StartPage.test.ts': startPageTest(packageKey),
    }),
  };
}

/** A folder that was cloned from a new repository may have its own. */
export function projectFiles(name: string): Files {
  return {
    '.gitignore': '/Build/\n/Data/\n/Web/_Resources/\nnode_modules/\n',
    '.prettierrc.json': '{ "printWidth": 120, "singleQuote": true }\n',
    'README.md': `# ${name}

A Millrace application.

\`\`\`sh
npm install
npm start          # http://127.0.0.1:8081/, picks up changes
npm test
npm run check      # types, YAML, templates and links
npx millrace help  # all commands
\`\`\`

## Production

Development adds missing tables by itself. Production needs migrations, so write one whenever a model has changed, and
commit it:

\`\`\`sh
npx millrace migration:generate
\`\`\`

Then, on the server, behind a proxy that speaks HTTPS:

\`\`\`sh
export FLOW_CONTEXT=Production
export TRUSTED_HOSTS=example.com,www.example.com  # your site's names; any other gets a 400
export FLOW_HTTP_TRUSTED_PROXIES=127.0.0.1        # the proxy's address
npm ci --omit=dev
npm run build
npx millrace check --deployment
npx millrace migration:run
npx millrace server:run
\`\`\`

\`Data/Persistent/\` holds the SQLite database, the uploads and the signing key. Keep it, and back it up.
`,
  };
}

function manifest(name: string, dependency: string): string {
  const { engines, devDependencies } = frameworkManifest();
  return json({
    name,
    private: true,
    type: 'module',
    engines,
    scripts: {
      start: 'millrace server:run',
      build: 'millrace build',
      check: 'tsc && millrace check',
      test: 'node --import tsx --test Packages/*/Tests/*.test.ts',
    },
    dependencies: { millrace: dependency },
    devDependencies: {
      '@types/node': devDependencies['@types/node'],
      tsx: devDependencies.tsx,
      typescript: devDependencies.typescript,
    },
  });
}

function routes(packageKey: string): string {
  return `# The first route that matches wins. Those of @route decorators follow these; \`npx millrace routing:list\` shows all.
- name: Start page
  uriPattern: ''
  httpMethods: [GET]
  defaults:
    '@package': ${packageKey}
    '@controller': Standard
    '@action': index
    '@format': html
`;
}

function startPage(packageKey: string): string {
  return page(
    '{settings.greeting}',
    `<p>Your Millrace application is running on Node.js {nodeVersion}.</p>

<h2>Change this page</h2>
<p>Edit one of these files in <code>Packages/${packageKey}/</code>, save it, and reload.</p>
<table>
  <tr>
    <th>Template</th>
    <td><code>Resources/Private/Templates/Standard/Index.html</code></td>
  </tr>
  <tr>
    <th>Controller</th>
    <td><code>Classes/Controller/StandardController.ts</code></td>
  </tr>
  <tr>
    <th>Heading</th>
    <td><code>Configuration/Settings.yaml</code></td>
  </tr>
</table>

<h2>Store something</h2>
<p>Run these commands, and then open <code>/posts</code>.</p>
<pre>npx millrace kickstart:model ${packageKey} Post title:string content:text</pre>
<pre>npx millrace kickstart:controller ${packageKey} Post</pre>

<h2>Look around</h2>
<p><code>npx millrace help</code> lists the commands, and <code>npm run check</code> finds mistakes.</p>`,
  );
}

function startPageTest(packageKey: string): string {
  return `import assert from 'node:assert/strict';
import { test } from 'node:test';
import { TestApplication } from 'millrace/testing';

test('the start page greets a visitor', async (context) => {
  const application = await TestApplication.boot();
  context.after(() => application.shutdown());

  const page = await application.browser().open('/');

  assert.equal(page.status, 200);
  assert.deepEqual(page.texts('h1'), ['Hello from ${packageKey}']);
});
`;
}
