import { join } from 'node:path';
import type { Reflection } from '../reflection.ts';
import { reflectionOf, type Catalogue } from './class-catalog.ts';
import type { ClassFile } from './class-files.ts';
import { importSources } from './import-sources.ts';
import { readRecord, stampOf, writeRecord } from './records.ts';

interface CachedCatalogue {
  readonly listing: string;
  readonly stamps: readonly (readonly [file: string, stamp: string | null])[];
  readonly catalogue: Catalogue;
}

/** Reflects and imports the classes from their source, with caches in `cachePath`. */
export async function loadSources(classFiles: readonly ClassFile[], cachePath: string): Promise<Reflection> {
  const catalogue = classFiles.length > 0 ? await catalogueOf(classFiles, cachePath) : { facts: [], modules: [] };
  return reflectionOf(catalogue, await importSources(catalogue, join(cachePath, 'Compiled')));
}

/** While no file has changed, the parser is not even loaded. */
export async function catalogueOf(classFiles: readonly ClassFile[], cachePath: string): Promise<Catalogue> {
  const cacheFile = join(cachePath, 'catalogue.json');
  const listing = classFiles.map(({ owner, typesFile }) => `${owner.key} ${owner.namespace} ${typesFile}`).join('\n');
  const cached = readRecord<CachedCatalogue>(cacheFile);
  if (cached?.listing === listing && cached.stamps.every(([file, stamp]) => (stampOf(file) ?? null) === stamp)) {
    return cached.catalogue;
  }
  const { readCatalogue } = await import('../source/read-catalog.ts');
  const { catalogue, graph } = readCatalogue(classFiles, join(cachePath, 'summaries.json'));
  if (graph.isComplete) writeRecord(cacheFile, { listing, stamps: Object.entries(graph.stamps), catalogue });
  return catalogue;
}
