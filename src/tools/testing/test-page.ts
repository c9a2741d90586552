import { parse, type HTMLElement } from 'node-html-parser';
import { didYouMean } from '../../base/errors/index.ts';
import { testingError } from './errors.ts';
import { entriesOfForm, type FieldValue } from './form-data.ts';

type Navigate = (url: URL, init?: RequestInit) => Promise<TestPage>;

/** A response that has been read whole. */
export class TestPage {
  readonly status: number;
  readonly headers: Headers;
  readonly #navigate: Navigate;
  #document: HTMLElement | undefined;
  /** Where the browser ended up after redirects. */
  readonly url: URL;
  readonly bytes: Uint8Array;

  /** @internal */
  constructor(url: URL, response: Response, bytes: Uint8Array, navigate: Navigate) {
    this.url = url;
    this.status = response.status;
    this.headers = response.headers;
    this.bytes = bytes;
    this.#navigate = navigate;
  }

  get body(): string {
    return new TextDecoder().decode(this.bytes);
  }

  json<T = unknown>(): T {
    return JSON.parse(this.body) as T;
  }

  /** The text of each element that a CSS selector finds, with its white space collapsed. */
  texts(selector: string): string[] {
    return this.#all(selector).map(textOf);
  }

  /** An attribute of each element that a CSS selector finds and that has it. */
  attributes(selector: string, name: string): string[] {
    return this.#all(selector).flatMap((element) => element.getAttribute(name) ?? []);
  }

  /** Follows the first link with this text. */
  async click(text: string): Promise<TestPage> {
    const links = this.#all('a[href]');
    const link = links.find((each) => textOf(each) === text);
    if (link) return this.#navigate(new URL(link.getAttribute('href')!, this.url));
    throw this.#missing(`link "${text}"`, didYouMean(text, links.map(textOf)));
  }

  /** Types the values into the first form that a CSS selector finds, and sends it with its other fields. */
  async submit(selector: string, values: Readonly<Record<string, FieldValue>> = {}): Promise<TestPage> {
    const form = this.#all(selector).find(({ tagName }) => tagName === 'FORM');
    if (!form) throw this.#missing(`form "${selector}"`);
    const url = new URL(form.getAttribute('action') ?? '', this.url);
    const entries = entriesOfForm(form, values);
    const encoded = new URLSearchParams(
      entries.map(([name, value]): [string, string] => [name, typeof value === 'string' ? value : value.name]),
    );
    if (form.getAttribute('method')?.toLowerCase() !== 'post') return this.#navigate(new URL(`?${encoded}`, url));
    if (form.getAttribute('enctype') !== 'multipart/form-data')
      return this.#navigate(url, { method: 'POST', body: encoded });
    const body = new FormData();
    for (const [name, value] of entries) body.append(name, value);
    return this.#navigate(url, { method: 'POST', body });
  }

  #all(selector: string): HTMLElement[] {
    return (this.#document ??= parse(this.body)).querySelectorAll(selector);
  }

  #missing(what: string, hint?: string): Error {
    const reason = `The page ${this.url.pathname} (status ${this.status}) has no ${what}.`;
    return testingError('TESTING_ELEMENT_MISSING', reason, { hint });
  }
}

function textOf(element: HTMLElement): string {
  return element.text.replace(/\s+/g, ' ').trim();
}
