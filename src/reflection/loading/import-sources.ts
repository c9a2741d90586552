import { register } from 'node:module';
import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Catalogue, EntryModule } from './catalogue.ts';
import { explainLoadFailure } from './load-failure.ts';
import type { EntryRequest } from './module-hooks.ts';

const HOOKS_REGISTERED = Symbol.for('millrace.moduleHooks');
/** Each answer of the hooks wakes every import that is waiting, so thousands at once are slower. */
const BATCH_SIZE = 200;

/** Imports each file under its own URL, so that a test which imports it too gets the same classes. */
export async function importSources({ modules }: Catalogue, cachePath: string): Promise<EntryModule> {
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
  register(`./module-hooks${extname(import.meta.url)}`, import.meta.url);
}
