import { didYouMean, type MillraceError, type SourceLocation } from '../../base/errors/index.ts';
import { canonicalObjectName, isPlainObject, type Dictionary } from '../../base/values/index.ts';
import { SCOPES, type ObjectScope } from './decorators.ts';
import { objectsError } from './errors.ts';

/** What objects need of the configuration manager. */
export interface ConfigurationSource {
  getConfiguration(type: string, path?: string): unknown;
  originOf(type: string, path: readonly string[]): SourceLocation | undefined;
}

/** An argument or property in Objects.yaml. */
export type ConfiguredValue = { readonly location: SourceLocation } & (
  | { readonly kind: 'value'; readonly value: unknown }
  | { readonly kind: 'setting'; readonly path: string }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'inline'; readonly configuration: ObjectConfiguration }
);

export interface ObjectConfiguration {
  readonly location?: SourceLocation;
  readonly className?: string;
  readonly scope?: ObjectScope;
  readonly factoryObjectName?: string;
  readonly factoryMethodName?: string;
  readonly lifecycleInitializationMethodName?: string;
  readonly lifecycleShutdownMethodName?: string;
  readonly autowiring?: boolean;
  /** By position from 1, or by the parameter's name. */
  readonly arguments?: Readonly<Dictionary<ConfiguredValue>>;
  readonly properties?: Readonly<Dictionary<ConfiguredValue>>;
}

const NAME_OPTIONS = ['className', 'factoryObjectName'];
const METHOD_OPTIONS = ['factoryMethodName', 'lifecycleInitializationMethodName', 'lifecycleShutdownMethodName'];
const OPTIONS = [...NAME_OPTIONS, ...METHOD_OPTIONS, 'scope', 'autowiring', 'arguments', 'properties'];

/** An argument or property of `override` replaces that of `base` whole. */
export function mergeConfigurations(base: ObjectConfiguration, override: ObjectConfiguration): ObjectConfiguration {
  const merged = { ...base, ...override };
  if (base.arguments) merged.arguments = { ...base.arguments, ...override.arguments };
  if (base.properties) merged.properties = { ...base.properties, ...override.properties };
  return merged;
}

/** The entries of all Objects.yaml files, a later package's merged over an earlier one's. */
export class ObjectConfigurations {
  readonly byName = new Map<string, ObjectConfiguration>();
  readonly problems: MillraceError[] = [];

  constructor(private readonly source: ConfigurationSource) {
    for (const [packageKey, entries] of Object.entries(source.getConfiguration('Objects') ?? {})) {
      for (const [key, entry] of this.#entriesOf(entries, [packageKey])) {
        const name = canonicalObjectName(key);
        this.byName.set(name, mergeConfigurations(this.byName.get(name) ?? {}, this.#read(entry, [packageKey, key])));
      }
    }
  }

  #read(entry: unknown, path: readonly string[]): ObjectConfiguration {
    const options = this.#entriesOf(entry, path).map(([key, value]) => [
      key,
      this.#readOption(key, value, [...path, key]),
    ]);
    return { ...Object.fromEntries(options.filter(([, value]) => value !== undefined)), location: this.#locate(path) };
  }

  #readOption(option: string, value: unknown, path: readonly string[]): unknown {
    if (!OPTIONS.includes(option)) {
      const hint = didYouMean(option, OPTIONS) ?? `The options are ${OPTIONS.join(', ')}.`;
      return this.#refuse(`"${option}" is not an option of an object.`, path, hint);
    }
    if (option === 'arguments' || option === 'properties') {
      const values = this.#entriesOf(value, path).map(([key, item]) => [key, this.#readValue(item, [...path, key])]);
      return Object.fromEntries(values.filter(([, item]) => item !== undefined));
    }
    if (option === 'autowiring') return value !== false && value !== 'off' && value !== 0;
    if (typeof value !== 'string') return this.#refuse(`"${option}" must be a string.`, path);
    if (option === 'scope' && !SCOPES.includes(value as ObjectScope)) {
      return this.#refuse(`"${value}" is not a scope.`, path, `The scopes are ${SCOPES.join(', ')}.`);
    }
    return NAME_OPTIONS.includes(option) ? canonicalObjectName(value) : value;
  }

  #readValue(item: unknown, path: readonly string[]): ConfiguredValue | undefined {
    const location = this.#locate(path);
    // When a context's file gives another kind of value, merging leaves both, the newer one last.
    const entries = isPlainObject(item) ? Object.entries(item) : [];
    const [kind, value] = entries.findLast(([key]) => ['value', 'setting', 'object'].includes(key)) ?? [];
    if (kind === 'value') return { kind, value, location };
    if (kind === 'setting' && typeof value === 'string') return { kind, path: value, location };
    if (kind === 'object' && typeof value === 'string')
      return { kind: 'name', name: canonicalObjectName(value), location };
    if (kind === 'object' && isPlainObject(value)) {
      const { name, ...options } = value;
      if (typeof name === 'string' && Object.keys(options).length === 0) return this.#readValue({ object: name }, path);
      return { kind: 'inline', configuration: this.#read({ className: name, ...options }, [...path, kind]), location };
    }
    return this.#refuse(`"${path.at(-1)}" needs a "value", a "setting" with a path, or an "object".`, path);
  }

  #entriesOf(value: unknown, path: readonly string[]): [string, unknown][] {
    if (isPlainObject(value)) return Object.entries(value).filter(([, item]) => item != null);
    const isEmpty = value == null || (Array.isArray(value) && value.length === 0);
    if (!isEmpty) this.#refuse(`"${path.at(-1)}" must be a map.`, path);
    return [];
  }

  #locate(path: readonly string[]): SourceLocation {
    return this.source.originOf('Objects', path) ?? {};
  }

  #refuse(reason: string, path: readonly string[], hint?: string): undefined {
    this.problems.push(objectsError('OBJECT_CONFIGURATION', reason, { ...this.#locate(path), hint }));
  }
}
