import type { HTMLElement } from 'node-html-parser';
import { didYouMean } from '../../base/errors/index.ts';
import { testingError } from './errors.ts';

/** A list chooses several options or checkboxes, and a boolean ticks or clears a checkbox. */
export type FieldValue = string | number | boolean | readonly string[] | File;

type Entry = [name: string, value: string | File];

const BUTTON_TYPES = new Set(['submit', 'button', 'reset', 'image']);

/** What a browser would send for a form after `values` have been typed into it, in the order of its fields. */
export function entriesOfForm(form: HTMLElement, values: Readonly<Record<string, FieldValue>>): Entry[] {
  const fields = form
    .querySelectorAll('input, textarea, select, button')
    .filter((field) => field.hasAttribute('name') && !field.hasAttribute('disabled'));
  const names = fields.map(nameOf);
  const unknown = Object.keys(values).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, names) ?? `It has ${[...new Set(names)].join(', ')}.`;
    throw testingError('TESTING_ELEMENT_MISSING', `The form has no field "${unknown}".`, { hint });
  }
  return fields.flatMap((field) => {
    // The hidden twin of a checkbox or select says "nothing is chosen", whatever is typed.
    const isTwin = typeOf(field) === 'hidden' && names.filter((name) => name === nameOf(field)).length > 1;
    const typed = isTwin || !Object.hasOwn(values, nameOf(field)) ? undefined : values[nameOf(field)];
    return valuesOf(field, typed).map((value): Entry => [field.getAttribute('name')!, value]);
  });
}

function nameOf(field: HTMLElement): string {
  return field.getAttribute('name')!.replace(/\[\]$/, '');
}

function typeOf(field: HTMLElement): string {
  if (field.tagName === 'BUTTON') return 'button';
  return field.tagName === 'INPUT' ? (field.getAttribute('type') ?? 'text').toLowerCase() : field.tagName.toLowerCase();
}

function valuesOf(field: HTMLElement, typed: FieldValue | undefined): (string | File)[] {
  const type = typeOf(field);
  if (type === 'file') return typed instanceof File ? [typed] : [];
  if (type === 'select') return selectedIn(field, typed);
  if (type === 'checkbox' || type === 'radio' || BUTTON_TYPES.has(type)) {
    const value = field.getAttribute('value') ?? (BUTTON_TYPES.has(type) ? '' : 'on');
    const chosen = typed ?? field.hasAttribute('checked');
    return (typeof chosen === 'boolean' ? chosen : [chosen].flat().map(String).includes(value)) ? [value] : [];
  }
  const shown = type === 'textarea' ? field.text.replace(/^\n/, '') : (field.getAttribute('value') ?? '');
  return [typed === undefined ? shown : String(typed)];
}

/** An option is chosen by its value or its label. */
function selectedIn(select: HTMLElement, typed: FieldValue | undefined): string[] {
  const options = select.querySelectorAll('option');
  const valueOf = (option: HTMLElement): string => option.getAttribute('value') ?? option.text.trim();
  if (typed === undefined) {
    const selected = options.filter((option) => option.hasAttribute('selected'));
    return (selected.length > 0 || select.hasAttribute('multiple') ? selected : options.slice(0, 1)).map(valueOf);
  }
  return [typed].flat().map((wanted) => {
    const option = options.find((each) => [valueOf(each), each.text.trim()].includes(String(wanted)));
    if (option) return valueOf(option);
    throw testingError('TESTING_ELEMENT_MISSING', `"${nameOf(select)}" has no option "${String(wanted)}".`);
  });
}
