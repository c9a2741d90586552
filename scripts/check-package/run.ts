// Installs the package as a user would, from `npm pack` and from a git URL, in a folder outside the checkout.
import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../../test/support/browser.ts';
import { repositoryPath } from '../../test/support/project.ts';
import { checkHosts, extendApplication } from './extensions.ts';
import { createApplication, runInProduction } from './first-application.ts';
import { Folder, step } from './folder.ts';

const checkout = new Folder(repositoryPath);

async function fromTarball(home: Folder, browser: Browser): Promise<void> {
  const tarball = await step('npm pack, publint and arethetypeswrong', async () => {
    const printed = await checkout.run(['npm', 'pack', '--silent', '--pack-destination', home.path]);
    const file = join(home.path, printed.trim().split('\n').at(-1)!);
    await checkout.run(['node_modules/.bin/publint', 'run', '--strict', file]);
    await checkout.run(['node_modules/.bin/attw', '--profile', 'esm-only', '--no-definitely-typed', file]);
    return file;
  });
  const application = await createApplication(home, tarball, [], browser);
  await extendApplication(home, application);
  await step('tarball: build, migrate and run in Production', () => runInProduction(application, browser));
  await checkHosts(application, browser);
}

/** The repository is a copy of the working tree, so that what is not committed yet is checked too. */
async function fromGit(home: Folder, browser: Browser): Promise<void> {
  const repository = home.folder('repository');
  const listed = await checkout.run(['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const path of listed.split('\0').filter((each) => each && existsSync(join(repositoryPath, each)))) {
    cpSync(join(repositoryPath, path), join(repository.path, path));
  }
  await repository.run(['git', 'init']);
  await repository.run(['git', 'add', '--all']);
  await repository.run(['git', '-c', 'user.name=CI', '-c', 'user.email=ci@localhost', 'commit', '-m', 'Working tree']);
  const url = `git+${pathToFileURL(repository.path).href}`;
  const application = await createApplication(home, url, ['--millrace', url], browser);
  await step('git: build, migrate and run in Production', () => runInProduction(application, browser));
}

const sources = Object.entries({ tarball: fromTarball, git: fromGit });
const chosen = sources.filter(([name]) => name === (process.argv[2] ?? name));
if (chosen.length === 0) throw new Error('Name "tarball" or "git", or nothing for both.');

const scratch = new Folder(realpathSync(mkdtempSync(join(tmpdir(), 'millrace-package-'))));
const browser = await launchChromium();
const outcomes = await Promise.all(
  chosen.map(([name, check]) =>
    check(scratch.folder(name), browser).then(
      () => true,
      (error: unknown) => console.error(`not ok  ${name}:`, error),
    ),
  ),
);
await browser.close();

// After a failure the folder stays, to be looked at.
if (outcomes.every(Boolean)) rmSync(scratch.path, { recursive: true });
else process.exitCode = 1;
