import { normalizeKey } from '../../base/values/index.ts';
import { collectionFrom, describeValue, entriesOf, toInteger, type Entry } from '../../php/index.ts';
import { BRANCH_ARGUMENTS, Intrinsic } from '../descriptor.ts';
import { fluidError } from '../errors.ts';
import type { Context } from '../runtime/context.ts';
import { readPath } from '../values/paths.ts';
import { defineViewHelper, type RenderContext } from '../view-helper.ts';

interface Group {
  key: unknown;
  readonly entries: Entry[];
}

export const controlViewHelpers = {
  if: new Intrinsic('if', {
    description: 'Renders its content, or `f:then`, if the condition holds, and otherwise `f:else`.',
    arguments: { condition: { type: 'boolean', default: false, description: 'The condition.' }, ...BRANCH_ARGUMENTS },
  }),
  // oxlint-disable-next-line unicorn/no-thenable -- it is the ViewHelper's name, and no function
  then: new Intrinsic('then', { description: 'The branch of a condition that holds.' }),
  else: new Intrinsic('else', {
    description: 'The branch of a condition that does not hold.',
    arguments: { if: { type: 'boolean', description: 'A further condition, for "else if".' } },
  }),
  switch: new Intrinsic('switch', {
    description: 'Renders the first `f:case` that loosely equals a value, or else `f:defaultCase`.',
    arguments: { expression: { type: 'mixed', required: true, description: 'The value to compare.' } },
  }),
  case: new Intrinsic('case', {
    description: 'One choice of `f:switch`.',
    arguments: { value: { type: 'mixed', required: true, description: 'The value that selects it.' } },
  }),
  defaultCase: new Intrinsic('defaultCase', { description: 'What `f:switch` renders when no case matches.' }),
  for: new Intrinsic('for', {
    description: 'Renders its content once for each item.',
    arguments: {
      each: { type: 'collection', required: true, nullable: true, description: 'The items.' },
      as: { type: 'string', required: true, description: 'The variable for the item.' },
      key: { type: 'string', description: 'The variable for its key.' },
      reverse: { type: 'boolean', default: false, description: 'Starts with the last item.' },
      iteration: {
        type: 'string',
        description: 'The variable for `index`, `cycle`, `total`, `isFirst`, `isLast`, `isEven` and `isOdd`.',
      },
    },
  }),
  groupedFor: defineViewHelper({
    description: 'Renders its content once for each group of items that share a value.',
    escapeOutput: false,
    arguments: {
      each: { type: 'collection', required: true, nullable: true, description: 'The items.' },
      as: {
        type: 'string',
        required: true,
        description: 'The variable for the items of a group, which keep their keys.',
      },
      groupBy: { type: 'string', required: true, description: 'The path of the shared value in an item.' },
      groupKey: { type: 'string', default: 'groupKey', description: 'The variable for the shared value.' },
    },
    render({ each = [], ...names }, context) {
      const entries = entriesOf(each);
      return entries.length === 0 ? '' : renderGroups(entries, names, context);
    },
  }),
  cycle: defineViewHelper({
    description: 'Gives its content the next of some values each time it is rendered.',
    escapeOutput: false,
    arguments: {
      values: { type: 'list', description: 'The values.' },
      as: { type: 'string', required: true, description: 'The variable for the value. Each name has one position.' },
    },
    render({ values, as }, context) {
      if (values === undefined) return context.renderChildren();
      const cycles = ((context as Context).scope.frame.view.cycles ??= new Map<string, number>());
      const next = cycles.get(as) ?? 0;
      const index = values[next] == null ? 0 : next;
      cycles.set(as, index + 1);
      return context.renderChildren({ [as]: values[index] });
    },
  }),
  alias: new Intrinsic('alias', {
    description: 'Sets variables for its content alone.',
    arguments: { map: { type: 'dictionary', required: true, lazy: true, description: 'The values by name.' } },
  }),
  variable: new Intrinsic('variable', {
    description: 'Sets a variable for the rest of the template, partial or section.',
    contentArgument: 'value',
    escapeChildren: false,
    arguments: {
      name: { type: 'string', required: true, description: 'The name.' },
      value: { type: 'mixed', lazy: true, description: 'The value.' },
    },
  }),
};

async function renderGroups(
  entries: readonly Entry[],
  { as, groupBy, groupKey }: Readonly<Record<'as' | 'groupBy' | 'groupKey', string>>,
  context: RenderContext,
): Promise<string> {
  const groups = new Map<unknown, Group>();
  for (const entry of entries) {
    const key = await readPath(checkedItem(entry[1]), groupBy);
    const group = groups.get(identityOf(key)) ?? { key, entries: [] };
    group.key = key;
    group.entries.push(entry);
    groups.set(identityOf(key), group);
  }
  let output = '';
  for (const group of groups.values()) {
    output += await context.renderText({ [groupKey]: group.key, [as]: collectionFrom(group.entries) });
  }
  return output;
}

function checkedItem(item: unknown): object {
  if (typeof item === 'object' && item !== null) return item;
  throw fluidError('FLUID_INVALID_ARGUMENT', `f:groupedFor groups objects, but an item is ${describeValue(item)}.`);
}

/** Values fall into one group if they are the same key to PHP. */
function identityOf(key: unknown): unknown {
  if (key instanceof Date) return `\0${key.getTime()}`;
  return typeof key === 'boolean' || typeof key === 'number' ? toInteger(key) : normalizeKey(key ?? '');
}
