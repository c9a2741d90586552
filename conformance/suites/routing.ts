import type { Dictionary } from '../../src/common/plain-data.ts';
import { httpRequestFor, match, parseInOrder, resolve, withKernel } from '../routing-support.ts';
import type { Case, CaseSource } from '../suite.ts';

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
