import { defineArguments } from '../../fluid/index.ts';

const ATTRIBUTE = { type: 'mixed', attribute: true } as const;

/** Any attribute is taken. Some are named because Flow writes them in a fixed order, and only if they are not empty. */
export function attributes<const Name extends string>(...names: Name[]): Record<Name, typeof ATTRIBUTE> {
  return Object.fromEntries(names.map((name) => [name, ATTRIBUTE])) as Record<Name, typeof ATTRIBUTE>;
}

/** An attribute that is there or not, so that `disabled="false"` disables nothing. */
export const FLAG = { type: 'boolean', attribute: true } as const;

export const GLOBAL_ATTRIBUTES = {
  ...attributes('class', 'dir', 'id', 'lang', 'style', 'title'),
  ...attributes('accesskey', 'tabindex', 'onclick'),
};

/** What every field takes. */
export const FIELD_ARGUMENTS = defineArguments({
  name: { type: 'string', description: 'The name of a field that is bound to no property.' },
  value: { type: 'mixed', description: 'Defaults to the value of the property. An entity gives its identifier.' },
  property: { type: 'string', description: "A property of the form's object, or a path such as author.name." },
  errorClass: { type: 'string', default: 'f3-form-error', description: 'Added to the class when there are errors.' },
});
