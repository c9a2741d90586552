import { andThen, type MaybePromise } from '../base/async/index.ts';
import { escapeHtml } from '../base/text/index.ts';
import { entriesOf, isCollection, toText } from '../php/index.ts';
import { fluidError } from './errors.ts';

const NAME = /^[^\s"'<>/=&`\p{Cc}]+$/u;

/** Builds one HTML element. Attribute values are escaped and names are checked; the content is written as it is. */
export class TagBuilder {
  readonly #name: string;
  readonly #attributes = new Map<string, string>();

  constructor(name: string) {
    this.#name = checkedName(name);
  }

  /**
   * True gives an empty attribute, and false, null or undefined none. A collection under `data` or `aria` gives one
   * attribute for each key.
   */
  set(name: string, value: unknown): this {
    if (value == null || value === false) this.#attributes.delete(name);
    else if ((name === 'data' || name === 'aria') && isCollection(value)) {
      for (const [key, item] of entriesOf(value)) this.set(`${name}-${toText(key)}`, item);
    } else this.#attributes.set(checkedName(name), value === true ? '' : toText(value));
    return this;
  }

  /** The attribute's value, not escaped. */
  get(name: string): string | undefined {
    return this.#attributes.get(name);
  }

  /** `<a …>content</a>`. The content is HTML, such as the result of `renderChildren`. */
  wrap(content: string): string;
  wrap(content: unknown): MaybePromise<string>;
  wrap(content: unknown): MaybePromise<string> {
    if (typeof content === 'string') return `${this.#start()}>${content}</${this.#name}>`;
    return andThen(content, (value) => this.wrap(toText(value)));
  }

  /** `<input … />` */
  toString(): string {
    return `${this.#start()} />`;
  }

  #start(): string {
    let html = `<${this.#name}`;
    for (const [name, value] of this.#attributes) html += ` ${name}="${escapeHtml(value)}"`;
    return html;
  }
}

function checkedName(name: string): string {
  if (NAME.test(name)) return name;
  throw fluidError('FLUID_INVALID_ARGUMENT', `${JSON.stringify(name)} cannot be the name of a tag or attribute.`, {
    hint: 'A name has no spaces, quotes, slashes, or any of < > = &.',
  });
}
