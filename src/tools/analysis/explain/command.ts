import { runInExecution } from '../../../base/execution/index.ts';
import { defineCommand, EXIT_FAILURE, EXIT_SUCCESS, JSON_OPTION } from '../../../core/console/index.ts';
import { absoluteBaseUri, HttpRequest } from '../../../http/index.ts';
import { ExplanationPrinter } from './print-explanation.ts';
import { explainRequest } from './request-explanation.ts';

export const explain = defineCommand({
  description:
    'Shows the route and why earlier ones did not match, the action with its privileges and advice, the entries of ' +
    'Views.yaml with their weights, and the files of the view. It calls no action, and exits with 1 if the URL leads to none.',
  parameters: {
    url: { type: 'string', description: 'A path or a whole URL', required: true },
    method: { type: 'string', description: 'The HTTP method', defaultText: 'GET' },
    accept: { type: 'string', description: 'The Accept header', defaultText: '*/*' },
    json: JSON_OPTION,
  },
  async run({ url, method = 'GET', accept = '*/*', json }, cli) {
    const kernel = await cli.boot();
    const request = new HttpRequest({
      method: method.toUpperCase(),
      uri: (/^(?:https?:\/)?\//i.test(url) ? url : `/${url}`).replace(/#.*/s, ''),
      basePath: absoluteBaseUri(kernel).pathname,
      headers: { accept },
    });
    const explanation = await runInExecution(() => explainRequest(kernel, request));
    if (json) cli.output.json(explanation);
    else new ExplanationPrinter(cli).print(explanation);
    return explanation.action ? EXIT_SUCCESS : EXIT_FAILURE;
  },
});
