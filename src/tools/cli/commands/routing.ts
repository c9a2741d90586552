import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import { runInExecution } from '../../../base/execution/index.ts';
import {
  cliError,
  defineCommand,
  EXIT_FAILURE,
  EXIT_SUCCESS,
  JSON_OPTION,
  type CommandLine,
} from '../../../core/console/index.ts';
import { absoluteBaseUri, HttpRequest, parseUrlEncoded } from '../../../http/index.ts';
import {
  explainMatch,
  explainResolve,
  listRoutes,
  router,
  type Explanation,
  type RouteListing,
} from '../../../web/routing/index.ts';
import { runUnitOfWork } from '../../../application/index.ts';
import { yamlLines } from '../yaml-lines.ts';

const ROUTE_PARAMETERS = { type: 'string', description: 'Route parameters for part handlers, as JSON' } as const;

export const routingList = defineCommand({
  parameters: { json: JSON_OPTION },
  async run({ json }, cli) {
    const routes = listRoutes(router(await cli.prepare()));
    if (json) return cli.output.json(routes);
    if (routes.length === 0) return cli.output.line('There are no routes. Add one to Configuration/Routes.yaml.');
    cli.output.table(
      routes.map((route) => [route.number, methodsOf(route), `/${route.uriPattern}`, targetOf(route), route.name]),
      ['#', 'Methods', 'Pattern', 'Target', 'Name'],
    );
  },
});

export const routingShow = defineCommand({
  parameters: {
    index: { type: 'integer', description: 'The number that routing:list gives the route', required: true },
    json: JSON_OPTION,
  },
  async run({ index, json }, cli) {
    const routes = listRoutes(router(await cli.prepare()));
    const route = routes[index - 1];
    if (route === undefined) {
      throw cliError('COMMAND_FAILED', `There is no route ${index}.`, {
        hint: '`millrace routing:list` numbers them.',
      });
    }
    if (json) return cli.output.json(route);
    const { number, origin, ...configuration } = route;
    cli.output.line(cli.output.style('dim', `# Route ${number} of ${routes.length}, from ${cli.placeOf(origin)}`));
    for (const { text } of yamlLines(configuration)) cli.output.line(text);
  },
});

export const routingMatch = defineCommand({
  description: 'Exits with 1 if no route matches. `millrace explain` follows a request further.',
  parameters: {
    uri: { type: 'string', description: 'A path or a whole URL', required: true },
    method: { type: 'string', description: 'The HTTP method', defaultText: 'GET' },
    parameters: ROUTE_PARAMETERS,
    json: JSON_OPTION,
  },
  async run({ uri, method = 'GET', parameters, json }, cli) {
    const kernel = await cli.boot();
    const request = new HttpRequest({
      method: method.toUpperCase(),
      uri: /^(?:https?:\/)?\//i.test(uri) ? uri : `/${uri}`,
      basePath: absoluteBaseUri(kernel).pathname,
    });
    Object.assign(request.routeParameters, valuesOf(parameters, '--parameters'));
    const explanation = await runInExecution(() => explainMatch(router(kernel), request, request.query));
    const lines = yamlLines(explanation.result).map(({ text }) => text);
    return report(explanation, lines, `No route matches ${request.method} ${request.path}.`, json, cli);
  },
});

export const routingResolve = defineCommand({
  description: 'Exits with 1 if no route can build the URI. An entity is given as {"post": {"__identity": "…"}}.',
  parameters: {
    package: { type: 'string', description: 'The package key', required: true },
    controller: { type: 'string', description: 'The controller', positional: true, defaultText: 'Standard' },
    action: { type: 'string', description: 'The action', positional: true, defaultText: 'index' },
    format: { type: 'string', description: 'The format', defaultText: 'html' },
    subpackage: { type: 'string', description: 'The subpackage' },
    additionalArguments: { type: 'string', description: "The action's arguments, as JSON or as a query string" },
    parameters: ROUTE_PARAMETERS,
    baseUri: { type: 'string', description: 'The base URI', defaultText: 'the configured one' },
    forceAbsoluteUri: { type: 'boolean', description: 'With scheme and host' },
    json: JSON_OPTION,
  },
  async run(given, cli) {
    const { controller = 'Standard', action = 'index', format = 'html', subpackage } = given;
    const kernel = await cli.boot();
    const target = { '@package': given.package, '@controller': controller, '@action': action, '@format': format };
    const values = {
      ...valuesOf(given.additionalArguments, '--additional-arguments'),
      ...target,
      ...(subpackage && { '@subpackage': subpackage }),
    };
    const options = {
      baseUri: given.baseUri ?? absoluteBaseUri(kernel).href,
      absolute: given.forceAbsoluteUri,
      routeParameters: valuesOf(given.parameters, '--parameters'),
    };
    const explanation = await runUnitOfWork(kernel, () => explainResolve(router(kernel), values, options));
    return report(explanation, [explanation.result!], 'No route can build this URI.', given.json, cli);
  },
});

function report(
  explanation: Explanation<unknown>,
  lines: string[],
  failure: string,
  json: boolean | undefined,
  cli: CommandLine,
): number {
  const { output } = cli;
  const { route, passedOver } = explanation;
  if (json) output.json(explanation);
  else if (route) {
    output.line(
      output.style('dim', `# Route ${route.number}, /${route.uriPattern}, from ${cli.placeOf(route.origin)}`),
    );
    for (const line of lines) output.line(line);
  } else {
    output.line(failure);
    const rows = passedOver.map((each) => [each.route.number, `/${each.route.uriPattern}`, each.reason]);
    output.table(rows, undefined, '  ');
  }
  return route ? EXIT_SUCCESS : EXIT_FAILURE;
}

function valuesOf(text: string | undefined, option: string): Dictionary {
  if (text === undefined) return {};
  if (/^\w.*=/.test(text)) return parseUrlEncoded(text);
  try {
    const values: unknown = JSON.parse(text);
    if (isPlainObject(values)) return values;
  } catch {
    // The message below covers it.
  }
  throw cliError('COMMAND_ARGUMENT_INVALID', `${option} takes a JSON object or a query string, not ${text}.`);
}

function methodsOf({ httpMethods }: RouteListing): string {
  return httpMethods.join(', ') || 'any';
}

function targetOf({ defaults }: RouteListing): string {
  const part = (name: string): string => String(defaults[`@${name}`] ?? `{@${name}}`);
  const subpackage = defaults['@subpackage'] ? `${part('subpackage')}\\` : '';
  return `${part('package')} ${subpackage}${part('controller')}->${part('action')}`;
}
