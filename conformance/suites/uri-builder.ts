import { uriBuilderFor } from '../../src/application/wiring/routing.ts';
import { upperFirst, type Dictionary } from '../../src/common/plain-data.ts';
import { ActionRequest } from '../../src/mvc/action-request.ts';
import { DEFAULT_BASE_URI, httpRequestFor, parseInOrder, withKernel } from '../routing-support.ts';
import type { Case, CaseSource } from '../suite.ts';

interface Target {
  readonly package?: string;
  readonly subpackage?: string;
  readonly controller?: string;
  readonly action: string;
  readonly arguments?: Dictionary;
}

interface RequestCase extends Target {
  readonly uri?: string;
  readonly format?: string;
  readonly parent?: RequestCase;
  readonly argumentNamespace?: string;
}

interface UriBuilderCase extends Case {
  readonly request: RequestCase;
  readonly builder?: Dictionary;
  readonly uriFor?: Target;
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

function actionRequestFor(request: RequestCase, baseUri = DEFAULT_BASE_URI): ActionRequest {
  const parent = request.parent
    ? actionRequestFor(request.parent, baseUri)
    : httpRequestFor(request.uri ?? baseUri, baseUri);
  return new ActionRequest(parent, {
    packageKey: request.package,
    subpackageKey: request.subpackage,
    controllerName: request.controller,
    actionName: request.action,
    format: request.format,
    argumentNamespace: request.argumentNamespace,
    arguments: request.arguments,
  });
}
