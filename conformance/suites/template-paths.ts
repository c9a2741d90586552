import { viewFactory } from '../../src/web/views/services.ts';
import type { Dictionary } from '../../src/base/values/plain-data.ts';
import { runInExecution } from '../../src/base/execution/execution.ts';
import { withKernel } from '../application.ts';
import { actionRequestFor, type RequestCase } from '../requests.ts';
import { asMap, parseInOrder, type Case, type CaseSource } from '../suite.ts';

interface TemplatePathsCase extends Case {
  readonly request: RequestCase;
  readonly options?: Dictionary;
  readonly variables?: Dictionary;
}

export function run(testCase: Case, { line }: CaseSource): Promise<Dictionary> {
  const { request, options, variables } = parseInOrder<TemplatePathsCase>(line);
  return withKernel(testCase, async (kernel) => {
    const factory = viewFactory(kernel);
    const actionRequest = actionRequestFor(request, testCase.baseUri);
    // Without options of its own, a view gets those of Views.yaml.
    const view =
      Object.keys(asMap(options)).length > 0
        ? factory.createWithOptions(actionRequest, asMap(options))
        : factory.createFor(actionRequest, undefined);
    return { output: await runInExecution(() => view.assignMultiple(asMap(variables)).render()) };
  });
}
