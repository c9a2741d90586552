import { andThen, forEachInTurn, type MaybePromise } from '../../base/async/index.ts';
import { isPlainObject } from '../../base/values/index.ts';
import { isScalar, toText } from '../../php/index.ts';
import { readPath, type ArgumentValues, type RenderContext, type TagBuilder } from '../../fluid/index.ts';
import type { FIELD_ARGUMENTS } from './attributes.ts';
import { pathOf, type FieldPath } from './field-names.ts';
import { storedIdentifierOf, type FormServices } from './form-services.ts';
import { FormState } from './form-state.ts';

export type FieldArguments = ArgumentValues<typeof FIELD_ARGUMENTS>;

/** One field of a form: its name, the value of its property, and its errors. */
export class FormField {
  readonly form: FormState;
  /** Without the form's prefix. */
  readonly path: FieldPath;
  readonly isBound: boolean;
  /** The value of the property. */
  bound: unknown;

  private constructor(
    private readonly args: FieldArguments,
    context: RenderContext,
    private readonly services: FormServices,
  ) {
    this.form = FormState.of(context);
    const { objectPath } = this.form.options;
    this.isBound = objectPath !== undefined && args.property !== undefined;
    this.path = this.isBound ? [...objectPath!, ...args.property!.split('.')] : pathOf(args.name ?? '');
  }

  /** Calls `render` once the property has been read, which may load relations. */
  static render(
    args: FieldArguments,
    context: RenderContext,
    services: FormServices,
    render: (field: FormField) => unknown,
  ): unknown {
    const field = new FormField(args, context, services);
    return andThen(field.#readProperty(), () => render(field));
  }

  /** The argument `value`, else the value of the property. */
  get value(): unknown {
    return this.args.value ?? this.bound;
  }

  /** The path of a field that sends one value. As in Flow, an entity in `value` makes that its `__identity`. */
  get valuePath(): FieldPath {
    const { path } = this;
    const isNamed = ['', '__identity', undefined].includes(path.at(-1));
    return isNamed || storedIdentifierOf(this.args.value, this.services) === undefined ? path : [...path, '__identity'];
  }

  /** An entity stands for its identifier. */
  scalarOf(value: unknown): unknown {
    return this.services.persistence.identifierOf(value) ?? value;
  }

  /** Gives the tag its name, and has the form vouch for that. */
  name(tag: TagBuilder, path: FieldPath): TagBuilder {
    const { fields } = this.form;
    if (path.length > 0 && tag.get('type') === 'hidden') fields.addHidden(path);
    else if (path.length > 0) fields.add(path);
    return tag.set('name', this.form.nameOf(path));
  }

  /** Where the field chooses an entity by `__identity`, the fields beside it may edit this one. */
  offer(path: FieldPath, value: string): void {
    if (path.at(-1) === '__identity') this.form.fields.addOption(path, value);
  }

  /** For a field that chooses several items, which a browser sends in the order of the options. */
  keepOrderOfItems(): void {
    if (Array.isArray(this.bound) || this.bound instanceof Set) this.form.fields.expect(this.path, 'optionOrder');
  }

  markErrors(tag: TagBuilder, path = listPathOf(this.path)): TagBuilder {
    if (!this.form.hasErrorsAt(path)) return tag;
    return tag.set('class', `${tag.get('class') ?? ''} ${this.args.errorClass}`.trim()).set('aria-invalid', 'true');
  }

  /** A browser sends nothing where nothing is chosen, and then the property would keep its value. */
  sendEvenIfEmpty(tag: TagBuilder, path: FieldPath): void {
    const name = this.form.nameOf(listPathOf(path));
    const isSent = name !== '' && tag.get('disabled') === undefined && !name.includes('[]');
    if (isSent && !this.form.hidden.has(name)) this.form.hidden.set(name, '');
  }

  #readProperty(): MaybePromise<void> {
    if (!this.isBound) return undefined;
    const { form, path } = this;
    this.bound = form.options.object;
    const indexes = [...path.keys()].slice(form.options.objectPath!.length);
    return forEachInTurn(indexes, (index) => {
      const step = path.slice(0, index + 1);
      const reading = form.once('value', step, () => readPath(this.bound, path[index]!));
      return andThen(reading, (value) => {
        this.bound = value;
        if (index < path.length - 1) this.#passThrough(step, value);
      });
    });
  }

  #passThrough(step: FieldPath, value: unknown): void {
    const identifier = storedIdentifierOf(value, this.services);
    if (identifier !== undefined) this.form.identify(step, identifier);
    else if (Array.isArray(value)) this.form.fields.addPartialList(step);
  }
}

/** `tags[]` gives `tags`. */
export function listPathOf(path: FieldPath): FieldPath {
  return path.at(-1) === '' ? path.slice(0, -1) : path;
}

/** The texts that were sent for a field. Whatever else a client may have sent counts for nothing. */
export function submittedTexts(submitted: unknown): string[] {
  const items = Array.isArray(submitted) || isPlainObject(submitted) ? Object.values(submitted) : [submitted];
  return items.filter(isScalar).map(toText);
}
