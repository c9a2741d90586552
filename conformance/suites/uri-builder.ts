import { uriBuilderFor } from '../../src/web/routing/services.ts';
import { upperFirst, type Dictionary } from '../../src/base/values/plain-data.ts';
import { withKernel } from '../application.ts';
import { actionRequestFor, type RequestCase } from '../requests.ts';
import { parseInOrder, type Case, type CaseSource } from '../suite.ts';

interface UriBuilderCase extends Case {
  readonly request: RequestCase;
  readonly builder?: Dictionary;
  readonly uriFor?: RequestCase;
  readonly build?: { readonly arguments?: Dictionary };
}

export function run(testCase: Case, { line }: CaseSource): Promise<Dictionary> {
  const { request, builder: options = {}, uriFor, build, baseUri } = parseInOrder<UriBuilderCase>(line);
  return withKernel(testCase, async (kernel) => {
    const builder = uriBuilderFor(kernel)().setRequest(actionRequestFor(request, baseUri));
    for (const [name, value] of Object.entries(options)) {
      (builder as unknown as Dictionary<(value: unknown) => void>)[`set${upperFirst(name)}`]!(value);
    }
    const uri = uriFor
      ? await builder.uriFor(uriFor.action, uriFor.arguments, uriFor.controller, uriFor.package, uriFor.subpackage)
      : await builder.build(build?.arguments);
    return { uri, lastArguments: builder.lastArguments };
  });
}
