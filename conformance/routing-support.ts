import { bootKernel } from '../src/application/boot.ts';
import type { Kernel } from '../src/application/kernel.ts';
import { router } from '../src/application/wiring/routing.ts';
import { fromOrderedEntries } from '../src/common/key-order.ts';
import type { Dictionary } from '../src/common/plain-data.ts';
import { HttpRequest } from '../src/http/http-request.ts';
import { createProject, type Files } from '../test/support/project.ts';
import { asMap, type Case } from './suite.ts';

export const DEFAULT_BASE_URI = 'http://localhost/';

/** Boots the application of a case, and shuts it down after the work. */
export async function withKernel<T>(
  { files, packages, context = 'Development', baseUri = DEFAULT_BASE_URI }: Case,
  work: (kernel: Kernel) => T | Promise<T>,
  moreFiles: Files = {},
): Promise<T> {
  const rootPath = createProject({ ...moreFiles, ...asMap(files) }, packages);
  const kernel = await bootKernel({ rootPath, context, settings: { Neos: { Flow: { http: { baseUri } } } } });
  try {
    return await work(kernel);
  } finally {
    await kernel.shutdown();
  }
}

export function httpRequestFor(uri: string, baseUri = DEFAULT_BASE_URI, method = 'GET'): HttpRequest {
  return new HttpRequest({ uri, method, basePath: new URL(baseUri).pathname.replace(/\/?$/, '/') });
}

export async function match(kernel: Kernel, request: HttpRequest): Promise<Dictionary> {
  return { values: (await router(kernel).match(request)) ?? null };
}

export async function resolve(kernel: Kernel, values: Dictionary, baseUri = DEFAULT_BASE_URI): Promise<Dictionary> {
  return { uri: (await router(kernel).resolve(values, { baseUri })) ?? null };
}

/** Like `JSON.parse`, but `orderedEntries` gives integer keys in the order of the text. */
export function parseInOrder<T>(json: string): T {
  const marked = json.replace(/"((?:[^"\\]|\\.)*)"(\s*:)?/g, (text, key, colon) => (colon ? `"_${key}":` : text));
  return JSON.parse(marked, (_key, value: unknown) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    return fromOrderedEntries(Object.entries(value).map(([key, item]) => [key.slice(1), item]));
  }) as T;
}
