import { statSync } from 'node:fs';
import { basename, relative, resolve } from 'node:path';
import { defineCommand } from '../../../core/console/index.ts';
import { applicationFiles, projectFiles } from '../application-files.ts';
import { dependencyFrom, ownDependency } from '../dependency.ts';
import { invalidName, packageKeyFrom } from '../names.ts';
import { writeScaffold } from '../scaffold.ts';

const DEFAULT_PACKAGE_KEY = 'App.Site';

export const newApplication = defineCommand({
  description: 'The application has one package with a start page and a test. No file is ever overwritten.',
  parameters: {
    directory: { type: 'string', description: 'Where to write it', required: true },
    package: { type: 'string', description: 'The key of its first package', defaultText: DEFAULT_PACKAGE_KEY },
    millrace: {
      type: 'string',
      description: 'A tarball or git URL to install Millrace from',
      defaultText: 'as this one was',
    },
  },
  run({ directory, package: typedKey = DEFAULT_PACKAGE_KEY, millrace }, cli) {
    const { output, workingPath } = cli;
    const folder = resolve(workingPath, directory);
    if (directory === '' || statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw invalidName(`"${directory}" is not a directory.`);
    }
    const dependency = millrace ? dependencyFrom(millrace, workingPath) : ownDependency();
    const name = npmNameFrom(basename(folder));
    writeScaffold(cli, folder, applicationFiles(name, packageKeyFrom(typedKey), dependency), projectFiles(name));

    const path = relative(workingPath, folder) && directory;
    const steps = [path && `cd ${/^[\w./-]+$/.test(path) ? path : JSON.stringify(path)}`, 'npm install', 'npm start'];
    output.line('\nNext:');
    for (const step of steps.filter(Boolean)) output.line(`  ${output.style('cyan', step)}`);
  },
});

function npmNameFrom(folderName: string): string {
  const name = folderName
    .toLowerCase()
    .match(/[a-z\d]+/g)
    ?.join('-');
  return name === undefined || name === 'millrace' ? 'application' : name;
}
