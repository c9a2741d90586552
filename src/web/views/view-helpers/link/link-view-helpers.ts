import { andThen } from '../../../../base/async/index.ts';
import { escapeHtml } from '../../../../base/text/index.ts';
import { defineViewHelper, type ViewHelperCollection } from '../../../../fluid/index.ts';
import { requestOf } from '../../view-context.ts';
import { ACTION_URI_ARGUMENTS, actionUri, type UriBuilderFactory } from '../uri/action-uri.ts';
import { EXTERNAL_URI_ARGUMENTS, externalUri } from '../uri/external-uri.ts';
import { ANCHOR_ATTRIBUTES, renderAnchor } from './anchor.ts';

export function createLinkViewHelpers(uriBuilderFor: UriBuilderFactory): ViewHelperCollection {
  return {
    'link.action': defineViewHelper({
      description: 'A link to an action.',
      tag: true,
      arguments: {
        ...ACTION_URI_ARGUMENTS,
        absolute: { type: 'boolean', default: true, description: 'Whether the URI has a scheme and host.' },
        ...ANCHOR_ATTRIBUTES,
      },
      render: (args, context) => renderAnchor(actionUri(uriBuilderFor, args, requestOf(context)), context),
    }),
    base: defineViewHelper({
      description: 'A base tag with the base URI, against which the relative URIs of the page resolve.',
      tag: true,
      render: (_, context) => context.createTag('base').set('href', requestOf(context).httpRequest.baseUri).toString(),
    }),
    'link.external': defineViewHelper({
      description: 'A link to another site.',
      tag: true,
      arguments: { ...EXTERNAL_URI_ARGUMENTS, ...ANCHOR_ATTRIBUTES },
      render: (args, context) => renderAnchor(externalUri(args), context),
    }),
    'link.email': defineViewHelper({
      description: 'A mailto link. Without content it shows the address.',
      tag: true,
      arguments: {
        email: { type: 'string', required: true, nullable: true, default: '', description: 'The address.' },
        ...ANCHOR_ATTRIBUTES,
      },
      render({ email }, context) {
        const tag = context.createTag('a').set('href', `mailto:${email}`);
        return andThen(context.renderChildren(), (content) => tag.wrap(content ?? escapeHtml(email)));
      },
    }),
  };
}
