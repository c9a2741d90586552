import { inspect } from 'node:util';
import { andThen } from '../../../../base/async/index.ts';
import { isPlainObject, publicEntriesOf } from '../../../../base/values/index.ts';
import { escapeHtml } from '../../../../base/text/index.ts';
import { defineViewHelper, type ViewHelperCollection } from '../../../../fluid/index.ts';

/** @param showsPrivateFields False in Production, where a forgotten tag must not show more than JSON would. */
export const debugViewHelper = (showsPrivateFields: boolean): ViewHelperCollection[string] =>
  defineViewHelper({
    description:
      'Shows the structure of its content, escaped, in a `pre` element. Production shows only public fields.',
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
        const shown = typeOnly || showsPrivateFields ? value : publicCopyOf(value, levels);
        const dump = typeOnly ? typeNameOf(value) : inspect(shown ?? null, { depth: levels - 1 });
        return `<pre class="millrace-debug">${heading}${escapeHtml(dump)}</pre>`;
      }),
  });

function typeNameOf(value: unknown): string {
  if (value == null) return 'null';
  return typeof value === 'object' ? String(Object.getPrototypeOf(value)?.constructor?.name ?? 'Object') : typeof value;
}

function publicCopyOf(value: unknown, levels: number, ancestors: readonly object[] = []): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Date || value instanceof URL || value instanceof RegExp || ArrayBuffer.isView(value))
    return value;
  const name = typeNameOf(value);
  if (levels <= 0 || ancestors.includes(value)) return { [inspect.custom]: () => `[${name}]` };
  const copyOf = (item: unknown): unknown => publicCopyOf(item, levels - 1, [...ancestors, value]);
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [copyOf(key), copyOf(item)]));
  if (value instanceof Set) return new Set(Array.from(value, copyOf));
  if (Array.isArray(value)) return value.map(copyOf);
  // An object of the class itself would run that class's own ways to show it.
  const copy: object = isPlainObject(value) ? {} : new { [name]: class {} }[name]!();
  return Object.assign(copy, Object.fromEntries(publicEntriesOf(value).map(([key, item]) => [key, copyOf(item)])));
}
