import { collectionFrom, entriesOf, isList } from '../../../php/index.ts';
import { defineViewHelper, type ViewHelperInstance } from '../../../fluid/index.ts';
import { QueryResult } from '../../../data/persistence/index.ts';
import { loadObjects, OBJECTS_ARGUMENT } from './objects.ts';
import { paginationFor } from './pagination.ts';
import { countOption, hostFor, type WidgetRenderer } from './widget.ts';

const DEFAULTS = { itemsPerPage: 10, insertAbove: false, insertBelow: true, maximumNumberOfLinks: 99 };

interface Pageable {
  readonly count: number;
  slice(start: number, end: number): unknown;
}

export function paginateViewHelper(renderWidget: WidgetRenderer): ViewHelperInstance {
  return defineViewHelper({
    description: 'Renders its content for one page of the objects, with links to the other pages.',
    escapeOutput: false,
    arguments: {
      objects: OBJECTS_ARGUMENT,
      as: { type: 'string', required: true, description: 'The variable that holds the objects of the page.' },
      configuration: { type: 'dictionary', description: `Any of ${Object.keys(DEFAULTS).join(', ')}.` },
      widgetId: {
        type: 'string',
        default: 'neos-fluidadaptor-viewhelpers-widget-paginateviewhelper',
        description: 'Names the widget in URIs. Two on one page need one each.',
      },
    },
    async render(args, context) {
      const given = Object.entries(args.configuration ?? {}).filter(([, value]) => value != null);
      const configuration = { ...DEFAULTS, ...Object.fromEntries(given) };
      const pageSize = countOption(configuration, 'itemsPerPage');
      const host = hostFor('Paginate', args.widgetId, context);
      const objects = await pageableOf(args.objects);
      const pagination = paginationFor(
        host.request.argument('currentPage'),
        Math.max(1, Math.ceil(objects.count / pageSize)),
        countOption(configuration, 'maximumNumberOfLinks'),
      );
      const page = await objects.slice((pagination.current - 1) * pageSize, pagination.current * pageSize);
      return renderWidget(host, { configuration, pagination, contentArguments: { [args.as]: page } });
    },
  });
}

async function pageableOf(objects: unknown): Promise<Pageable> {
  if (objects instanceof QueryResult) {
    return { count: await objects.count(), slice: (start, end) => objects.slice(start, end) };
  }
  const entries = entriesOf(await loadObjects(objects));
  return {
    count: entries.length,
    slice: (start, end) =>
      isList(entries) ? entries.slice(start, end).map(([, value]) => value) : collectionFrom(entries.slice(start, end)),
  };
}
