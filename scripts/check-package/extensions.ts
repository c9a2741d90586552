import assert from 'node:assert/strict';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { writeFiles } from '../../test/support/project.ts';
import { createPost, PRODUCTION } from './first-application.ts';
import { step, type Folder } from './folder.ts';

const ENTRY_POINTS = `export { Application } from 'millrace';
export * as eel from 'millrace/eel';
export { Fluid } from 'millrace/fluid';
export { TestApplication } from 'millrace/testing';
`;

const HOSTS = {
  express: `import express from 'express';
const host = express().use(express.urlencoded({ extended: true }));
host.use('/site', application.createHandler());
const server = host.listen(0, '127.0.0.1', () => console.log(\`http://127.0.0.1:\${server.address().port}/site/\`));`,

  fastify: `import Fastify from 'fastify';
const handler = application.createHandler({ basePath: '/site' });
const host = Fastify();
host.register(async (site) => {
  site.removeAllContentTypeParsers();
  site.addContentTypeParser('*', (request, body, done) => done(null));
  site.all('/site/*', (request, reply) => handler(request.raw, reply.hijack().raw));
});
console.log(\`\${await host.listen({ port: 0, host: '127.0.0.1' })}/site/\`);`,

  fetch: `const response = await application.fetch(new Request('http://localhost/acme.greeter?name=fetch'));
console.log(await response.text());
await application.shutdown();`,
};

/** Adds a Millrace package from a tarball, and the servers in which the application is mounted. */
export async function extendApplication(home: Folder, application: Folder): Promise<void> {
  await step('a Millrace package from a tarball', async () => {
    const millrace = join(application.path, 'node_modules/millrace/bin/millrace.js');
    const workshop = home.folder('workshop');
    workshop.folder('Packages');
    await workshop.run(['node', millrace, 'kickstart:package', 'Acme.Greeter']);
    await workshop.run(['node', millrace, 'kickstart:command', 'Acme.Greeter', 'Greeter', 'greet']);
    await workshop.run(['npm', 'pack', './Packages/Acme.Greeter']);
    await application.run(['npm', 'install', '../workshop/acme-greeter-0.1.0.tgz', 'express@5', 'fastify@5']);
    assert.equal(await application.run(['node', millrace, 'greeter:greet', 'tarball']), 'Hello, tarball.\n');
  });
  await step('the types of all entry points, with their declarations checked', async () => {
    const compilerOptions = { skipLibCheck: false };
    writeFiles(application.path, {
      'entry-points.ts': ENTRY_POINTS,
      'tsconfig.entry-points.json': JSON.stringify({ extends: './tsconfig.json', compilerOptions, include: ['*.ts'] }),
    });
    await application.run(['npx', '--no', '--', 'tsc', '-p', 'tsconfig.entry-points.json']);
  });
}

export async function checkHosts(application: Folder, browser: Browser): Promise<void> {
  for (const [name, source] of Object.entries(HOSTS)) {
    const boot = "import { Application } from 'millrace';\nconst application = await Application.boot();\n";
    writeFiles(application.path, { [`${name}.js`]: boot + source });
  }
  for (const name of ['express', 'fastify']) {
    await step(`mounted in ${name}`, () =>
      application.serve(['node', `${name}.js`], PRODUCTION, (url) => createPost(browser, url, `Through ${name}`)),
    );
  }
  await step("fetch(Request), with the installed package's class, settings and template", async () => {
    assert.match(await application.run(['node', 'fetch.js'], PRODUCTION), /Hello from Acme\.Greeter[^]*Hello, fetch\./);
  });
}
