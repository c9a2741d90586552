import { TagBuilder } from '../../fluid/index.ts';

/** The parts of a field's name: `post[tags][]` is `post`, `tags` and an empty one. */
export type FieldPath = readonly string[];

export function pathOf(name: string): FieldPath {
  return name === '' ? [] : name.split('[').map((part, index) => (index === 0 ? part : part.replace(/\]$/, '')));
}

export function nameOf([first = '', ...rest]: FieldPath): string {
  return first + rest.map((part) => `[${part}]`).join('');
}

export function hiddenInput(name: string, value: string): TagBuilder {
  return new TagBuilder('input').set('type', 'hidden').set('name', name).set('value', value);
}
