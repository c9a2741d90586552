// Plain JavaScript, because npm runs it while it installs the package from git.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';

rmSync(new URL('../dist', import.meta.url), { recursive: true, force: true });
process.exit(spawnSync('tsc -p tsconfig.build.json', { stdio: 'inherit', shell: true }).status ?? 1);
