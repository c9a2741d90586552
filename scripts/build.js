// Plain JavaScript, because npm runs it while it installs the package from git.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bundleInPlace } from './bundle.js';

const distPath = fileURLToPath(new URL('../dist', import.meta.url));

rmSync(distPath, { recursive: true, force: true });
const { status } = spawnSync('tsc -p tsconfig.build.json', { stdio: 'inherit', shell: true });
if (status !== 0) process.exit(status ?? 1);
await bundleInPlace(distPath);
