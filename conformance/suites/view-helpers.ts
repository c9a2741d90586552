import { localeService } from '../../src/web/i18n/services.ts';
import { viewFactory } from '../../src/web/views/services.ts';
import type { Dictionary } from '../../src/base/values/plain-data.ts';
import { runInExecution } from '../../src/base/execution/execution.ts';
import { currentHttpRequest } from '../../src/http/messages/http-request.ts';
import { withKernel } from '../application.ts';
import { actionRequestFor, type RequestCase } from '../requests.ts';
import { asMap, parseInOrder, withDates, type Case, type CaseSource } from '../suite.ts';

interface ViewHelperCase extends Case {
  readonly template: string;
  readonly variables?: Dictionary;
  readonly request?: RequestCase;
  readonly withoutHiddenBlock?: boolean;
}

const DEFAULT_REQUEST = { package: 'Acme.Blog', controller: 'Post', action: 'index' };
const HIDDEN_BLOCK = /<div style="display: none">.*?<\/div>/gs;

export function run(testCase: Case, { line }: CaseSource): Promise<Dictionary> {
  const { template, variables, request = DEFAULT_REQUEST, withoutHiddenBlock } = parseInOrder<ViewHelperCase>(line);
  return withKernel(testCase, async (kernel) => {
    const output = await runInExecution(() => {
      const actionRequest = actionRequestFor(request, testCase.baseUri);
      currentHttpRequest.set(actionRequest.httpRequest);
      if (testCase.locale) localeService(kernel).currentLocale = testCase.locale;
      return viewFactory(kernel)
        .createWithOptions(actionRequest, { templateSource: template })
        .assignMultiple(withDates(asMap(variables)))
        .render();
    });
    return { output: withoutHiddenBlock ? output.replace(HIDDEN_BLOCK, '') : output };
  });
}
