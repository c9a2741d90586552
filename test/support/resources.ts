import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Kernel } from '../../src/core/kernel/kernel.ts';
import { httpServer } from '../../src/http/server/services.ts';
import { persistenceManager } from '../../src/data/persistence/services.ts';
import { resourceManager } from '../../src/data/resources/services.ts';
import { runInExecution } from '../../src/base/execution/execution.ts';
import { PersistentResource } from '../../src/data/resources/persistent-resource.ts';

/** Does the work as a command would, and commits it. */
export async function commit<T>(kernel: Kernel, work: () => T | Promise<T>): Promise<T> {
  return runInExecution(async () => {
    const result = await work();
    await persistenceManager(kernel).persistAll();
    return result;
  });
}

export function store(
  kernel: Kernel,
  content: string,
  filename: string,
  collection?: string,
): Promise<PersistentResource> {
  return commit(kernel, () => resourceManager(kernel).importResourceFromContent(content, filename, collection));
}

export function remove(kernel: Kernel, resource: PersistentResource): Promise<void> {
  const persistence = persistenceManager(kernel);
  return commit(kernel, async () => {
    const found = await persistence.findByIdentifier(PersistentResource, persistence.identifierOf(resource)!);
    resourceManager(kernel).deleteResource(found!);
  });
}

export function request(kernel: Kernel, uri: string, init?: RequestInit): Promise<Response> {
  return httpServer(kernel).fetch(new Request(new URL(uri, 'http://localhost'), init));
}

/** The names of all files below a folder of the application. */
export function filesIn(kernel: Kernel, folder: string): string[] {
  const path = join(kernel.rootPath, folder);
  const entries = existsSync(path) ? readdirSync(path, { recursive: true, withFileTypes: true }) : [];
  return entries.flatMap((entry) => (entry.isFile() ? entry.name : [])).sort();
}
