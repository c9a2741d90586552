import type { Kernel } from '../../src/core/kernel/kernel.ts';
import { router } from '../../src/web/routing/services.ts';
import type { Dictionary } from '../../src/base/values/plain-data.ts';
import type { HttpRequest } from '../../src/http/messages/http-request.ts';
import { withKernel } from '../application.ts';
import { httpRequestFor } from '../requests.ts';
import { DEFAULT_BASE_URI, parseInOrder, type Case, type CaseSource } from '../suite.ts';

interface RoutingCase extends Case {
  readonly match?: { readonly method?: string; readonly uri: string };
  readonly resolve?: Dictionary;
}

export function run(testCase: Case, { line }: CaseSource): Promise<Dictionary> {
  const { match: request, resolve: values = {}, baseUri } = parseInOrder<RoutingCase>(line);
  return withKernel(testCase, (kernel) =>
    request ? match(kernel, httpRequestFor(request.uri, baseUri, request.method)) : resolve(kernel, values, baseUri),
  );
}

export async function match(kernel: Kernel, request: HttpRequest): Promise<Dictionary> {
  return { values: (await router(kernel).match(request)) ?? null };
}

export async function resolve(kernel: Kernel, values: Dictionary, baseUri = DEFAULT_BASE_URI): Promise<Dictionary> {
  return { uri: (await router(kernel).resolve(values, { baseUri })) ?? null };
}
