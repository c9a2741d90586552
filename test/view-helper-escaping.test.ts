import { after, test } from 'node:test';
import { actionRequestFor } from '../conformance/requests.ts';
import { flowViewHelpers } from '../src/application/wiring/fluid.ts';
import { viewFactory } from '../src/application/wiring/views.ts';
import { runInScope } from '../src/common/scope.ts';
import { currentHttpRequest } from '../src/http/http-request.ts';
import { assertEscapes, type EscapingOptions } from './support/escaping.ts';
import { bootSite } from './support/web.ts';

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
  translate: { fixed: { package: undefined, locale: undefined } },
};

const { kernel } = await bootSite({});
after(() => kernel.shutdown());

const render = (templateSource: string, variables: object): Promise<string> =>
  runInScope(async () => {
    const request = actionRequestFor({ package: 'Acme.Site', controller: 'Post', action: 'index' });
    currentHttpRequest.set(request.httpRequest);
    return viewFactory(kernel).createWithOptions(request, { templateSource }).assignMultiple(variables).render();
  });

for (const [name, helper] of Object.entries(flowViewHelpers(kernel))) {
  if (RAW.includes(name)) continue;
  const around = name.startsWith('form.')
    ? '<f:form actionUri="/" enctype="multipart/form-data" name="post" object="{rows.0}">§</f:form>'
    : '§';
  test(`no value passes f:${name} unescaped`, () =>
    assertEscapes(render, `f:${name}`, helper, { around, ...OPTIONS[name] }));
}
