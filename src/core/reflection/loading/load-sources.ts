import { join } from 'node:path';
import type { Reflection } from '../reflection.ts';
import { reflectionOf, type ClassCatalog } from './class-catalog.ts';
import type { ClassFile } from './class-files.ts';
import { importSources } from './import-sources.ts';
import { readCachedRecord, stampOf, writeRecord } from './records.ts';

interface CachedCatalog {
  readonly listing: string;
  readonly stamps: readonly (readonly [file: string, stamp: string | null])[];
  readonly catalog: ClassCatalog;
}

/** Reflects and imports the classes from their source, with caches in `cachePath`. */
export async function loadSources(classFiles: readonly ClassFile[], cachePath: string): Promise<Reflection> {
  const catalog = classFiles.length > 0 ? await catalogOf(classFiles, cachePath) : { facts: [], modules: [] };
  return reflectionOf(catalog, await importSources(catalog, join(cachePath, 'Compiled')));
}

/** While no file has changed, the parser is not even loaded. */
export async function catalogOf(classFiles: readonly ClassFile[], cachePath: string): Promise<ClassCatalog> {
  const cacheFile = join(cachePath, 'catalog.json');
  const listing = classFiles.map(({ owner, typesFile }) => `${owner.key} ${owner.namespace} ${typesFile}`).join('\n');
  const cached = readCachedRecord<CachedCatalog>(cacheFile);
  if (cached?.listing === listing && cached.stamps.every(([file, stamp]) => (stampOf(file) ?? null) === stamp)) {
    return cached.catalog;
  }
  const { readCatalog } = await import('../source/index.ts');
  const { catalog, graph } = readCatalog(classFiles, join(cachePath, 'summaries.json'));
  if (graph.isComplete) writeRecord(cacheFile, { listing, stamps: Object.entries(graph.stamps), catalog });
  return catalog;
}
