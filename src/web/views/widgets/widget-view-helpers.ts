import {
  defineArguments,
  defineViewHelper,
  type ArgumentValues,
  type ViewHelperCollection,
} from '../../../fluid/index.ts';
import { encodeFragment } from '../../routing/index.ts';
import { ANCHOR_ATTRIBUTES, renderAnchor } from '../view-helpers/link/anchor.ts';
import { ACTION_URI_ARGUMENTS } from '../view-helpers/uri/action-uri.ts';
import { WIDGET_ID } from './ajax-widget-middleware.ts';
import { autocompleteViewHelper } from './autocomplete.ts';
import { paginateViewHelper } from './paginate.ts';
import type { WidgetUris } from './widget-uris.ts';
import { widgetOf, type WidgetHost, type WidgetRenderer } from './widget.ts';

const WITHOUT_EFFECT = "Accepted for Flow's templates, and without effect.";

const URI_ARGUMENTS = defineArguments({
  arguments: { type: 'dictionary', description: 'The arguments of the widget, such as currentPage.' },
  section: ACTION_URI_ARGUMENTS.section,
  ajax: { type: 'boolean', description: 'Asks the widget for its data, in place of the page.' },
  addQueryString: { type: 'boolean', description: "Keeps the widget's own arguments. The page's are always kept." },
  argumentsToBeExcludedFromQueryString: ACTION_URI_ARGUMENTS.argumentsToBeExcludedFromQueryString,
  action: { type: 'string', description: WITHOUT_EFFECT },
  format: { type: 'string', description: WITHOUT_EFFECT },
  includeWidgetContext: { type: 'boolean', description: WITHOUT_EFFECT },
});

export function createWidgetViewHelpers(renderWidget: WidgetRenderer, uris: WidgetUris): ViewHelperCollection {
  async function uriOf(args: ArgumentValues<typeof URI_ARGUMENTS>, { request, widgetId }: WidgetHost): Promise<string> {
    const kept = Object.entries(args.addQueryString ? request.linkArguments : {}).filter(
      ([name]) => !args.argumentsToBeExcludedFromQueryString?.includes(name),
    );
    const uri = args.ajax
      ? await uris.build(request, {}, { term: undefined, ...args.arguments, [WIDGET_ID]: widgetId })
      : await uris.build(request, { ...Object.fromEntries(kept), ...args.arguments });
    return args.section ? `${uri}#${encodeFragment(args.section)}` : uri;
  }

  return {
    'widget.paginate': paginateViewHelper(renderWidget),
    'widget.autocomplete': autocompleteViewHelper(renderWidget),
    'widget.uri': defineViewHelper({
      description: "In a widget's template, the URI of the page with other arguments for the widget.",
      arguments: URI_ARGUMENTS,
      render: (args, context) => uriOf(args, widgetOf(context, 'f:widget.uri')),
    }),
    'widget.link': defineViewHelper({
      description: "In a widget's template, a link to the page with other arguments for the widget.",
      tag: true,
      arguments: { ...URI_ARGUMENTS, ...ANCHOR_ATTRIBUTES },
      render: (args, context) => renderAnchor(uriOf(args, widgetOf(context, 'f:widget.link')), context),
    }),
    renderChildren: defineViewHelper({
      description: "In a widget's template, the content of the widget's tag.",
      escapeOutput: false,
      arguments: { arguments: { type: 'dictionary', description: 'The variables that the content gets.' } },
      render: (args, context) => widgetOf(context, 'f:renderChildren').renderContent(args.arguments),
    }),
  };
}
