import { inspect } from 'node:util';
import { andThen } from '../../../../base/async/index.ts';
import { escapeHtml } from '../../../../base/text/index.ts';
import { defineViewHelper } from '../../../../fluid/index.ts';

export const debugViewHelper = defineViewHelper({
  description: 'Shows the structure of its content, escaped, in a `pre` element.',
  escapeOutput: false,
  escapeChildren: false,
  arguments: {
    title: { type: 'string', description: 'A heading.' },
    typeOnly: { type: 'boolean', default: false, description: 'Shows only the type or class.' },
    levels: { type: 'integer', default: 5, description: 'How deep to go.' },
  },
  render: ({ title, typeOnly, levels }, context) =>
    andThen(context.renderChildren(), (value) => {
      const heading = title ? `<strong>${escapeHtml(title)}</strong>\n` : '';
      const dump = typeOnly ? typeNameOf(value) : inspect(value ?? null, { depth: levels - 1 });
      return `<pre class="millrace-debug">${heading}${escapeHtml(dump)}</pre>`;
    }),
});

function typeNameOf(value: unknown): string {
  if (value == null) return 'null';
  return typeof value === 'object' ? String(Object.getPrototypeOf(value)?.constructor?.name ?? 'Object') : typeof value;
}
