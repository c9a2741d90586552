import { didYouMean } from '../../../base/errors/index.ts';
import { andThen, type MaybePromise } from '../../../base/async/index.ts';
import type { Dictionary } from '../../../base/values/index.ts';
import { mvcError, type View } from '../../mvc/index.ts';
import { exposeAsJson, type JsonConfiguration, type ObjectInspector } from './json-exposure.ts';

export interface JsonViewOptions {
  /** Spaces for each level. */
  readonly indent?: number;
  /** In the notation of `f:format.date`. Defaults to ISO 8601 in UTC. */
  readonly datetimeFormat?: string;
  /** PHP's flags, of which `JSON_PRETTY_PRINT` has an effect. */
  readonly jsonEncodingOptions?: number;
  readonly variablesToRender?: readonly string[];
  readonly configuration?: Dictionary<JsonConfiguration>;
}

const OPTION_NAMES = ['indent', 'datetimeFormat', 'jsonEncodingOptions', 'variablesToRender', 'configuration'];
const JSON_PRETTY_PRINT = 128;

/** Renders variables as JSON. Of an object it shows the public, simple properties, and more only as configured. */
export class JsonView implements View {
  readonly mediaType = 'application/json';
  readonly #variables = new Map<string, unknown>();
  #options: JsonViewOptions = {};
  #variablesToRender: readonly string[] = ['value'];
  #configuration: Dictionary<JsonConfiguration> = {};
  /** @internal */
  inspector: ObjectInspector | undefined;

  /** Takes the options from `Views.yaml`. */
  configure(options: JsonViewOptions): this {
    const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
    if (unknown !== undefined) {
      const hint = didYouMean(unknown, OPTION_NAMES) ?? `Its options are ${OPTION_NAMES.join(', ')}.`;
      throw mvcError('MVC_JSON_VIEW_INVALID', `The JSON view has no option "${unknown}".`, { hint });
    }
    this.#options = options;
    this.#variablesToRender = options.variablesToRender ?? this.#variablesToRender;
    this.#configuration = options.configuration ?? this.#configuration;
    return this;
  }

  assign(name: string, value: unknown): this {
    this.#variables.set(name, value);
    return this;
  }

  assignMultiple(values: Readonly<Dictionary>): this {
    for (const [name, value] of Object.entries(values)) this.assign(name, value);
    return this;
  }

  /** Defaults to `value`. One variable is the whole document; several are its keys. */
  setVariablesToRender(names: readonly string[]): this {
    this.#variablesToRender = names;
    return this;
  }

  /** What to expose of each variable, by its name. */
  setConfiguration(configuration: Dictionary<JsonConfiguration>): this {
    this.#configuration = configuration;
    return this;
  }

  render(): MaybePromise<string> {
    const { indent, jsonEncodingOptions = 0, datetimeFormat } = this.#options;
    const names = this.#variablesToRender;
    const variables = Object.fromEntries(names.map((name) => [name, this.#variables.get(name) ?? null]));
    const exposed = exposeAsJson(variables, this.#configuration, { inspector: this.inspector, datetimeFormat });
    return andThen(exposed, (data) => {
      const document = names.length === 1 ? (data as Dictionary)[names[0]!] : data;
      return JSON.stringify(document ?? null, null, indent ?? (jsonEncodingOptions & JSON_PRETTY_PRINT ? 4 : 0));
    });
  }
}
