import { toText, valuesOf } from '../../../php/index.ts';
import { defineViewHelper, readPath, type ViewHelperInstance } from '../../../fluid/index.ts';
import { HttpResponse } from '../../../http/index.ts';
import { QueryResult } from '../../../data/persistence/index.ts';
import { mvcError } from '../../mvc/index.ts';
import { WIDGET_ID, WidgetAnswer } from './ajax-widget-middleware.ts';
import { loadObjects, OBJECTS_ARGUMENT } from './objects.ts';
import { countOption, hostFor, type WidgetRenderer } from './widget.ts';

const DEFAULT_LIMIT = 10;
const MAX_TERM_LENGTH = 255;

export function autocompleteViewHelper(renderWidget: WidgetRenderer): ViewHelperInstance {
  return defineViewHelper({
    description: 'Suggests the values of a property for a text field.',
    escapeOutput: false,
    arguments: {
      for: { type: 'string', required: true, description: 'The id of the field.' },
      objects: OBJECTS_ARGUMENT,
      searchProperty: { type: 'string', required: true, description: 'The property that is searched and suggested.' },
      configuration: { type: 'dictionary', description: 'Its limit is the number of suggestions.' },
      widgetId: { type: 'string', description: 'Names the widget in URIs. Defaults to the id of the field.' },
    },
    async render(args, context) {
      const configuration = { ...args.configuration, limit: args.configuration?.limit ?? DEFAULT_LIMIT };
      const limit = countOption(configuration, 'limit');
      const host = hostFor('Autocomplete', args.widgetId ?? args.for, context);
      const { query } = host.request.httpRequest;
      if (query[WIDGET_ID] !== host.widgetId) return renderWidget(host, { id: args.for, configuration });
      const texts = await search(args.objects, args.searchProperty, checkedTerm(query.term ?? ''), limit);
      throw new WidgetAnswer(HttpResponse.json(texts.map((text) => ({ id: text, label: text, value: text }))));
    },
  });
}

async function search(objects: unknown, path: string, term: string, limit: number): Promise<string[]> {
  const textsOf = async (items: readonly unknown[]): Promise<string[]> =>
    (await Promise.all(items.map((item) => readPath(item, path)))).map(toText);
  if (objects instanceof QueryResult) {
    const operand = `%${term.replace(/[%_\\]/g, '\\$&')}%`;
    const found = objects.narrow({ kind: 'comparison', path, operator: 'like', operand, ignoreCase: true });
    return textsOf(await found.slice(0, limit));
  }
  const texts = await textsOf(valuesOf(await loadObjects(objects)));
  return texts.filter((text) => text.toLowerCase().includes(term.toLowerCase())).slice(0, limit);
}

function checkedTerm(term: unknown): string {
  if (typeof term === 'string' && term.length <= MAX_TERM_LENGTH && !term.includes('\0')) return term;
  throw mvcError('MVC_ARGUMENT_INVALID', `The argument "term" must be a text of up to ${MAX_TERM_LENGTH} characters.`);
}
