import { andThen } from '../../../base/async/index.ts';
import { escapeHtml } from '../../../base/text/index.ts';
import { defineViewHelper, type ViewHelperCollection } from '../../../fluid/index.ts';
import type { FlashMessage, FlashMessageContainer } from '../../mvc/index.ts';

export function createFlashMessageViewHelpers(container: FlashMessageContainer): ViewHelperCollection {
  return {
    flashMessages: defineViewHelper({
      description: 'Shows the flash messages as a list, and forgets them. Renders nothing when there are none.',
      tag: true,
      arguments: {
        as: {
          type: 'string',
          description: 'Renders the children in place of the list, with the messages in this variable.',
        },
        severity: {
          type: 'string',
          description: 'Takes only the messages of this severity: OK, Notice, Warning or Error.',
        },
        class: {
          type: 'string',
          default: 'flashmessages',
          description: 'The class of the list. Each item has it with its severity added.',
        },
      },
      render: (args, context) =>
        andThen(container.flush(args.severity), (messages) => {
          if (messages.length === 0) return '';
          if (args.as) return context.renderChildren({ [args.as]: messages });
          const items = messages.map((message) => itemOf(message, args.class));
          return context.createTag('ul').set('class', args.class).wrap(items.join(''));
        }),
    }),
  };
}

function itemOf({ title, message, severity }: FlashMessage, listClass: string): string {
  const heading = title && `<h3>${escapeHtml(title)}</h3>`;
  return `<li class="${escapeHtml(`${listClass}-${severity.toLowerCase()}`)}">${heading}${escapeHtml(message)}</li>`;
}
