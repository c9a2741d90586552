import { after, test } from 'node:test';
import { actionRequestFor } from '../../../conformance/requests.ts';
import { flowViewHelpers, fluidEngine } from '../../../src/web/views/templates/services.ts';
import { runInExecution } from '../../../src/base/execution/execution.ts';
import { currentHttpRequest } from '../../../src/http/messages/http-request.ts';
import { ActionRequest } from '../../../src/web/mvc/action-request.ts';
import { assertEscapes, type EscapingOptions } from '../../support/escaping.ts';
import { bootSite } from '../../support/web.ts';

/** The manual lists these. */
const RAW = ['format.htmlentitiesDecode'];

const target = { action: 'show', controller: undefined, package: undefined, subpackage: undefined, format: undefined };
const route = { fixed: { ...target, useParentRequest: undefined } };
const english = { fixed: { forceLocale: undefined } };

/** What a ViewHelper needs to get as far as printing. */
const OPTIONS: Record<string, EscapingOptions> = {
  form: route,
  'link.action': route,
  'uri.action': route,
  'format.bytes': english,
  'format.currency': english,
  'format.number': english,
  'format.date': { fixed: { forceLocale: undefined, date: 'now' } },
  'format.htmlentities': { fixed: { keepQuotes: '0' }, unescaped: /[<"]x1/ },
  'security.ifHasRole': { fixed: { role: 'Neos.Flow:Everybody', account: undefined } },
  'uri.resource': { fixed: { path: 'Logo.svg#{text}', package: undefined, resource: undefined } },
  translate: { fixed: { package: undefined, locale: undefined } },
};

const { kernel } = await bootSite({ 'Resources/Public/Logo.svg': '' });
after(() => kernel.shutdown());

const noPartials = { layout: () => undefined, partial: () => undefined };

const renderFor =
  (name: string) =>
  (source: string, variables: object): Promise<string> =>
    runInExecution(async () => {
      const request = actionRequestFor({ package: 'Acme.Site', controller: 'Post', action: 'index' });
      currentHttpRequest.set(request.httpRequest);
      const host = /^widget\.(?:link|uri)$/.test(name)
        ? { request: new ActionRequest(request, { argumentNamespace: '--list' }), widgetId: 'list' }
        : { request };
      return fluidEngine(kernel).renderString(source, noPartials, variables, { host });
    });

for (const [name, helper] of Object.entries(flowViewHelpers(kernel))) {
  // f:renderChildren prints the content of f:widget.paginate, and is tried through it.
  if (RAW.includes(name) || name === 'renderChildren') continue;
  const around = name.startsWith('form.')
    ? '<f:form actionUri="/" enctype="multipart/form-data" name="post" object="{rows.0}">§</f:form>'
    : '§';
  test(`no value passes f:${name} unescaped`, () =>
    assertEscapes(renderFor(name), `f:${name}`, helper, { around, ...OPTIONS[name] }));
}
