import { Intrinsic } from '../descriptor.ts';

export const structureViewHelpers = {
  layout: new Intrinsic('layout', {
    description: 'Has a layout rendered instead of this template. The layout renders its sections.',
    arguments: { name: { type: 'string', default: 'Default', description: 'The layout.' } },
  }),
  section: new Intrinsic('section', {
    description: 'Names a part of the template for `f:render`. It prints nothing where it stands.',
    arguments: { name: { type: 'string', required: true, description: 'The name.' } },
  }),
  render: new Intrinsic('render', {
    description: 'Renders a partial, a section, or a section of a partial.',
    arguments: {
      partial: { type: 'string', description: 'The partial.' },
      section: { type: 'string', description: 'The section.' },
      arguments: { type: 'dictionary', lazy: true, description: 'Its variables. `{_all}` passes all.' },
      optional: { type: 'boolean', default: false, description: 'Prints nothing if it does not exist.' },
      default: { type: 'mixed', escape: true, description: 'Stands in for an empty result. So does the content.' },
      contentAs: { type: 'string', description: 'A variable in which it gets the rendered content.' },
    },
  }),
  argument: new Intrinsic('argument', {
    description: 'Declares a variable that this template, partial or component takes.',
    arguments: {
      name: { type: 'string', required: true, description: 'The name.' },
      type: {
        type: 'string',
        required: true,
        description: "PHP's name for the type, such as `int`, `string[]` or `string|array`.",
      },
      description: { type: 'string', description: 'What it is for.' },
      optional: { type: 'boolean', default: false, description: 'Whether it may be absent.' },
      default: { type: 'mixed', description: 'Its value when it is absent. It makes the argument optional.' },
    },
  }),
  slot: new Intrinsic('slot', {
    description: "In a component, renders the content that its caller gave, with the caller's variables.",
    arguments: { name: { type: 'string', default: 'default', description: 'The fragment.' } },
  }),
  fragment: new Intrinsic('fragment', {
    description: 'Inside the tag of a component, gives the content of one slot.',
    arguments: { name: { type: 'string', default: 'default', description: 'The slot.' } },
  }),
  inline: new Intrinsic('inline', {
    description: 'Renders a value as Fluid code. Its output is raw, so give it only trusted code.',
    contentArgument: 'code',
    escapeChildren: false,
    arguments: { code: { type: 'string', default: '', description: 'The code.' } },
  }),
  comment: new Intrinsic('comment', { description: 'Hides its content, which need not be valid Fluid.' }),
  'cache.disable': new Intrinsic('children', { description: "Renders its content. It steers PHP's template cache." }),
  'cache.static': new Intrinsic('children', { description: "Renders its content. It steers PHP's template cache." }),
  'cache.warmup': new Intrinsic('children', {
    description: "Renders its content. It steers PHP's template cache.",
    arguments: { variables: { type: 'dictionary', description: 'Has no effect.' } },
  }),
};
