// `npm run bench -- fluid routing` runs those files of suites/; without arguments, all of them.
import { execSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, parse } from 'node:path';

const folder = join(import.meta.dirname, 'suites');
const available = readdirSync(folder).map((file) => parse(file).name);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : available;

// The peers are kept out of the main install.
const peersPath = join(import.meta.dirname, 'peers');
if (spawnSync('npm ls', { cwd: peersPath, shell: true }).status !== 0) {
  execSync('npm ci', { cwd: peersPath, stdio: 'inherit' });
}

console.log(`Node.js ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of chosen) {
  if (!available.includes(name))
    throw new Error(`There is no benchmark "${name}". Choose from ${available.join(', ')}.`);
  console.log(`\n# ${name}`);
  // Each in a process of its own, so that one's garbage and type feedback don't reach the next.
  const { status } = spawnSync(process.execPath, [...process.execArgv, join(folder, `${name}.ts`)], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
