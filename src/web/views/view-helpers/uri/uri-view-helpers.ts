import { defineViewHelper, type ViewHelperCollection } from '../../../../fluid/index.ts';
import { requestOf } from '../../view-context.ts';
import { ACTION_URI_ARGUMENTS, actionUri, type UriBuilderFactory } from './action-uri.ts';
import { EXTERNAL_URI_ARGUMENTS, externalUri } from './external-uri.ts';

export function createUriViewHelpers(uriBuilderFor: UriBuilderFactory): ViewHelperCollection {
  return {
    'uri.action': defineViewHelper({
      description: 'The URI of an action.',
      arguments: {
        ...ACTION_URI_ARGUMENTS,
        absolute: { type: 'boolean', default: false, description: 'Whether the URI has a scheme and host.' },
      },
      render: (args, context) => actionUri(uriBuilderFor, args, requestOf(context)),
    }),
    'uri.external': defineViewHelper({
      description: 'The URI of another site, with a scheme.',
      arguments: EXTERNAL_URI_ARGUMENTS,
      render: externalUri,
    }),
    'uri.email': defineViewHelper({
      description: 'A mailto URI.',
      arguments: {
        email: { type: 'string', required: true, nullable: true, default: '', description: 'The address.' },
      },
      render: ({ email }) => `mailto:${email}`,
    }),
  };
}
