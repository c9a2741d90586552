import Module, { createRequire, register } from 'node:module';
import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as esbuild from 'esbuild';
import type { Dictionary } from '../../../base/values/index.ts';
import type { ClassCatalog, EntryModule } from './class-catalog.ts';
import { createClassHooks, type ClassHooks, type EntryRequest } from './class-hooks.ts';
import { explainLoadFailure } from './load-failure.ts';

const HOOKS_REGISTERED = Symbol.for('millrace.moduleHooks');
/** Each answer of the hooks wakes every import that is waiting, so thousands at once are slower. */
const BATCH_SIZE = 200;
/** Where each line of Node.js began to run hooks in the same thread reliably. Later lines always have. */
const SAME_THREAD_SINCE: Dictionary<string> = { 22: '22.22.3', 24: '24.11.1', 25: '25.1.0' };

/** Imports each file under its own URL, so that a test which imports it too gets the same classes. */
export async function importSources({ modules }: ClassCatalog, cachePath: string): Promise<EntryModule> {
  if (modules.length === 0) return { modules: [] };
  registerHooks();
  const urls = modules.map(({ file }) => pathToFileURL(file).href);
  const loaded: EntryModule[] = [];
  try {
    for (let start = 0; start < urls.length; start += BATCH_SIZE) {
      const request: EntryRequest = { urls: urls.slice(start, start + BATCH_SIZE), cachePath };
      loaded.push((await import(`millrace-classes:${JSON.stringify(request)}`)) as EntryModule);
    }
    return { modules: loaded.flatMap((entry) => entry.modules) };
  } catch (error) {
    throw explainLoadFailure(error);
  }
}

/** Hooks can't be taken back, so a process registers them once. */
function registerHooks(): void {
  if (HOOKS_REGISTERED in process) return;
  Object.defineProperty(process, HOOKS_REGISTERED, { value: true });
  process.setSourceMapsEnabled(true);
  if (!hasSameThreadHooks()) return register(`./module-hooks${extname(import.meta.url)}`, import.meta.url);
  const require = createRequire(import.meta.url);
  const hooks = createClassHooks((source, options) =>
    (require('esbuild') as typeof esbuild).transformSync(source, options),
  );
  (Module as unknown as { registerHooks(hooks: ClassHooks): void }).registerHooks(hooks);
}

/** Where they exist, loaders such as tsx use them too, and would come before hooks in another thread. */
function hasSameThreadHooks(): boolean {
  const { node } = process.versions;
  const since = SAME_THREAD_SINCE[Number.parseInt(node)] ?? '26.0.0';
  return node.localeCompare(since, 'en', { numeric: true }) >= 0;
}
