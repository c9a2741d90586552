import type { MaybePromise } from '../../../../base/async/index.ts';
import { defineArguments, fluidError, type ArgumentValues } from '../../../../fluid/index.ts';
import type { UriBuilder } from '../../../routing/index.ts';
import type { ActionRequest } from '../../../mvc/index.ts';

export type UriBuilderFactory = (request: ActionRequest) => UriBuilder;

/** What `link.action` and `uri.action` share. */
export const ACTION_URI_ARGUMENTS = defineArguments({
  action: { type: 'string', required: true, description: 'The target action.' },
  arguments: { type: 'dictionary', description: 'The arguments of the action. They may be entities.' },
  controller: { type: 'string', description: 'The target controller. Defaults to the current one.' },
  package: { type: 'string', description: 'The target package. Defaults to the current one.' },
  subpackage: { type: 'string', description: 'Defaults to the current one, unless a package is given.' },
  section: { type: 'string', description: 'The fragment, without the #.' },
  format: { type: 'string', description: 'The target format, such as json.' },
  additionalParams: { type: 'dictionary', description: 'Arguments that go outside the namespace of a sub-request.' },
  addQueryString: { type: 'boolean', description: 'Keeps the arguments of the current request.' },
  argumentsToBeExcludedFromQueryString: { type: 'list', description: 'The arguments that addQueryString leaves out.' },
  useParentRequest: { type: 'boolean', description: 'In a sub-request, links from the request around it.' },
  useMainRequest: { type: 'boolean', description: 'In a sub-request, links from the main request.' },
});

type ActionUriArguments = ArgumentValues<typeof ACTION_URI_ARGUMENTS> & { readonly absolute: boolean };

export function actionUri(
  uriBuilderFor: UriBuilderFactory,
  args: ActionUriArguments,
  request: ActionRequest,
): MaybePromise<string> {
  const builder = uriBuilderFor(sourceOf(args, request)).setCreateAbsoluteUri(args.absolute).setFormat(args.format);
  if (args.section) builder.setSection(args.section);
  if (args.additionalParams) builder.setArguments(args.additionalParams);
  if (args.addQueryString) {
    builder.setAddQueryString(true);
    builder.setArgumentsToBeExcludedFromQueryString(args.argumentsToBeExcludedFromQueryString?.map(String) ?? []);
  }
  return builder.uriFor(args.action, args.arguments, args.controller, args.package, args.subpackage);
}

function sourceOf({ useParentRequest, useMainRequest }: ActionUriArguments, request: ActionRequest): ActionRequest {
  if (!useParentRequest) return useMainRequest ? request.mainRequest : request;
  if (request.parent) return request.parent;
  throw fluidError('FLUID_INVALID_ARGUMENT', 'The link has useParentRequest, but this is the main request.', {
    hint: 'useMainRequest works in any request.',
  });
}
