import { register } from 'node:module';
import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Catalogue, EntryModule } from './catalogue.ts';
import { explainLoadFailure } from './load-failure.ts';
import type { EntryRequest } from './module-hooks.ts';

const HOOKS_REGISTERED = Symbol.for('millrace.moduleHooks');

/** Imports each file under its own URL, so that a test which imports it too gets the same classes. */
export async function importSources({ modules }: Catalogue, cachePath: string): Promise<EntryModule> {
  if (modules.length === 0) return { modules: [] };
  registerHooks();
  const request: EntryRequest = { urls: modules.map(({ file }) => pathToFileURL(file).href), cachePath };
  try {
    return (await import(`millrace-classes:${JSON.stringify(request)}`)) as EntryModule;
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
