import { andThen, attempt, type MaybePromise } from '../../base/async/index.ts';
import { readProperty, type Dictionary } from '../../base/values/index.ts';
import type { RenderContext } from '../../fluid/index.ts';
import { ValidationResult } from '../validation/index.ts';
import { FormFields } from '../mapping/index.ts';
import type { ActionRequest } from '../mvc/index.ts';
import { requestOf } from '../views/index.ts';
import { nameOf, type FieldPath } from './field-names.ts';

export interface FormOptions {
  /** The request on whose level the form is sent, and comes back. */
  readonly request: ActionRequest;
  readonly prefix?: FieldPath;
  /** Without one, no field is bound to a property. */
  readonly objectPath?: FieldPath | undefined;
  readonly object?: unknown;
  /** The identifier of the object if it is stored, and else empty. */
  readonly identity?: string;
}

/** What a form and its fields know of each other while they render. */
export class FormState {
  /** What the form vouches for. */
  readonly fields = new FormFields();
  /** The values of the fields that go into the form's hidden block, by name. */
  readonly hidden = new Map<string, string>();
  hasUpload = false;
  /** The errors of this form, if it failed. */
  readonly results: ValidationResult;
  readonly #submitted: Dictionary | undefined;
  readonly #counts = new Map<string, number>();
  readonly #memos = new Map<string, unknown>();

  constructor(readonly options: FormOptions) {
    const { request, identity } = options;
    // Of several forms with the same fields, only that of the submitted entity has failed.
    const isOther = identity !== undefined && (request.submittedIdentity ?? identity) !== identity;
    this.#submitted = isOther ? undefined : request.submittedArguments;
    this.results = (isOther ? undefined : request.submittedValidationResults) ?? new ValidationResult();
  }

  /** The form around a ViewHelper. A field outside of any gets a stand-in. */
  static of(context: RenderContext): FormState {
    let form = context.store.get(FormState) as FormState | undefined;
    if (form === undefined) context.store.set(FormState, (form = new FormState({ request: requestOf(context) })));
    return form;
  }

  renderFields(context: RenderContext): MaybePromise<unknown> {
    const outer = context.store.get(FormState);
    context.store.set(FormState, this);
    const content = attempt(
      () => context.renderChildren(),
      (error) => {
        context.store.set(FormState, outer);
        throw error;
      },
    );
    return andThen(content, (html) => {
      context.store.set(FormState, outer);
      return html;
    });
  }

  nameOf(path: FieldPath): string {
    return path.length === 0 ? '' : nameOf([...(this.options.prefix ?? []), ...path]);
  }

  /** Sends a stored entity's identifier along, and lets the fields below the path change that entity alone. */
  identify(path: FieldPath, identifier: string): void {
    this.hidden.set(this.nameOf([...path, '__identity']), identifier);
    this.fields.addHeldEntity(path, identifier);
  }

  /** Works something out once for all the fields of a path, so that each of a thousand checkboxes costs the same. */
  once<T>(topic: string, path: FieldPath, compute: () => T): T {
    const key = `${topic} ${nameOf(path)}`;
    if (!this.#memos.has(key)) this.#memos.set(key, compute());
    return this.#memos.get(key) as T;
  }

  /** The path under which the value of the next field of this name arrives: each `[]` gets its index. */
  nextPositionOf(path: FieldPath): FieldPath {
    return path.map((part, index) => {
      if (part !== '') return part;
      const list = nameOf(path.slice(0, index));
      const position = this.#counts.get(list) ?? 0;
      this.#counts.set(list, position + 1);
      return String(position);
    });
  }

  /** Undefined unless the form has failed and had sent the field. */
  submittedAt(path: FieldPath): unknown {
    if (path.length === 0) return undefined;
    return path.reduce<unknown>((owner, name) => readProperty(owner, name, 'own'), this.#submitted);
  }

  hasErrorsAt(path: FieldPath): boolean {
    if (this.#submitted === undefined || path.length === 0) return false;
    const propertyPath = path.filter((part) => part !== '__identity').join('.');
    return this.once('errors', path, () => this.results.forProperty(propertyPath).hasErrors());
  }
}
