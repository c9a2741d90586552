import { andThen, forEachInTurn, isThenable, type MaybePromise } from '../../../base/async/index.ts';
import { isPlainObject, publicEntriesOf, readProperty, type Dictionary } from '../../../base/values/index.ts';
import { formatPhpDate } from '../../../php/index.ts';
import { mvcError } from '../../mvc/index.ts';

/** What the JSON view exposes of one value. Any other key configures the entry of that name in plain data. */
export interface JsonConfiguration {
  readonly _only?: readonly string[];
  readonly _exclude?: readonly string[];
  /** The properties that hold objects or lists and are exposed all the same. */
  readonly _descend?: Readonly<Dictionary<JsonConfiguration>>;
  /** Applies to each item of a list or map. */
  readonly _descendAll?: JsonConfiguration;
  readonly _exposeObjectIdentifier?: boolean;
  /** Defaults to `__identity`. */
  readonly _exposedObjectIdentifierKey?: string;
  /** Adds `__class`: 1 for the object name, 2 for its last part. */
  readonly _exposeClassName?: 1 | 2;
  readonly [key: string]: unknown;
}

/** What only reflection and persistence know about an object. */
export interface ObjectInspector {
  /** Its public fields and getters. Undefined for a class from outside the application. */
  propertiesOf(object: object): readonly string[] | undefined;
  identifierOf(object: object): string | undefined;
  objectNameOf(object: object): string | undefined;
}

interface ExposureOptions {
  readonly inspector: ObjectInspector | undefined;
  readonly datetimeFormat: string | undefined;
}

type Entry = readonly [key: string, value: unknown, configuration: unknown];

const MAX_DEPTH = 128;

/** Plain data for `JSON.stringify`. It waits for queries, collections and references where they are exposed. */
export function exposeAsJson(
  value: unknown,
  configuration: JsonConfiguration,
  options: ExposureOptions,
): MaybePromise<unknown> {
  return new Exposure(options).expose(value, configuration, []);
}

class Exposure {
  constructor(private readonly options: ExposureOptions) {}

  expose(value: unknown, configuration: JsonConfiguration, ancestors: readonly object[]): MaybePromise<unknown> {
    if (typeof value === 'bigint') return String(value);
    if (typeof value !== 'object' || value === null) return value;
    if (isThenable(value))
      return andThen<unknown, unknown>(value, (loaded) => this.expose(loaded, configuration, ancestors));
    const { datetimeFormat, inspector } = this.options;
    if (value instanceof Date) return datetimeFormat ? formatPhpDate(value, datetimeFormat) : value;
    if (ancestors.includes(value)) {
      const identifier = inspector?.identifierOf(value);
      return identifier === undefined
        ? null
        : { [configuration._exposedObjectIdentifierKey ?? '__identity']: identifier };
    }
    if (ancestors.length > MAX_DEPTH) {
      throw mvcError('MVC_JSON_VIEW_INVALID', `The data of the JSON view is nested deeper than ${MAX_DEPTH} levels.`);
    }
    const inner = [...ancestors, value];
    if ('toJSON' in value && typeof value.toJSON === 'function')
      return this.expose(value.toJSON(), configuration, inner);
    if (isPlainObject(value) || value instanceof Map) {
      const pairs: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
      return andThen(this.#exposeAll(entriesOfMap(pairs, configuration), inner), Object.fromEntries);
    }
    if (!(Symbol.iterator in value)) {
      return andThen(this.#exposeAll(this.#entriesOfObject(value, configuration), inner), Object.fromEntries);
    }
    const items = [...(value as Iterable<unknown>)].map((item): Entry => [
      '',
      item,
      configuration._descendAll ?? configuration,
    ]);
    return andThen(this.#exposeAll(items, inner), (exposed) => exposed.map(([, item]) => item));
  }

  #exposeAll(entries: readonly Entry[], ancestors: readonly object[]): MaybePromise<[string, unknown][]> {
    const exposed: [string, unknown][] = [];
    const done = forEachInTurn(entries, ([key, value, configuration]) =>
      andThen(this.expose(value, isPlainObject(configuration) ? configuration : {}, ancestors), (data) =>
        exposed.push([key, data]),
      ),
    );
    return andThen(done, () => exposed);
  }

  #entriesOfObject(object: object, configuration: JsonConfiguration): Entry[] {
    const { inspector } = this.options;
    const { _only, _descend = {}, _exposeClassName, _exposedObjectIdentifierKey = '__identity' } = configuration;
    const properties = inspector?.propertiesOf(object) ?? publicEntriesOf(object).map(([name]) => name);
    const names = new Set([...properties, ...(_only ?? []), ...Object.keys(_descend)]);
    const entries = [...names].flatMap((name): Entry[] => {
      if (!isIncluded(name, configuration)) return [];
      // A method such as `getTitle` is called only for a property that the configuration names.
      const value = properties.includes(name) ? (object as Dictionary)[name] : readProperty(object, name, 'getter');
      const isSimple = typeof value !== 'object' || value === null || value instanceof Date;
      return isSimple || Object.hasOwn(_descend, name) ? [[name, value, _descend[name]]] : [];
    });
    if (configuration._exposeObjectIdentifier)
      entries.push([_exposedObjectIdentifierKey, inspector?.identifierOf(object), {}]);
    if (_exposeClassName) {
      const objectName = inspector?.objectNameOf(object) ?? object.constructor.name;
      entries.push(['__class', _exposeClassName === 2 ? objectName.split('\\').at(-1) : objectName, {}]);
    }
    return entries;
  }
}

function entriesOfMap(pairs: readonly [unknown, unknown][], configuration: JsonConfiguration): Entry[] {
  const { _descendAll, _descend } = configuration;
  return pairs
    .map(([name, item]): Entry => [
      String(name),
      item,
      _descendAll ?? _descend?.[String(name)] ?? configuration[String(name)],
    ])
    .filter(([key]) => isIncluded(key, configuration));
}

function isIncluded(name: string, { _only, _exclude }: JsonConfiguration): boolean {
  return (_only?.includes(name) ?? true) && !_exclude?.includes(name);
}
