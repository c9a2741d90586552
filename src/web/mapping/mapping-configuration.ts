import type { Dictionary } from '../../base/values/index.ts';

/** Says what input may write at one place of an object graph. A new configuration allows nothing. */
export class MappingConfiguration {
  #properties: Map<string, MappingConfiguration> | undefined;
  #allowed: Set<string> | undefined;
  #denied: Set<string> | undefined;
  #skipped: Set<string> | undefined;
  #renamed: Map<string, string> | undefined;
  #allowsAll = false;
  #skipsUnknown = false;
  #allowsCreation = false;
  #allowsModification = false;
  #allowsTypeOverride = false;
  #modifiable: string[] | undefined;
  #options: Dictionary | undefined;
  #converter: ((source: unknown) => unknown) | undefined;

  /** The configuration of a nested value: `author`, `author.address`, or `tags.*` for each item of a list. */
  forProperty(path: string): MappingConfiguration {
    return path.split('.').reduce<MappingConfiguration>((parent, name) => parent.child(name), this);
  }

  /** Takes names and paths: `allowProperties('title', 'author.name', 'tags.*.name')`. */
  allowProperties(...paths: string[]): this {
    for (const path of paths) {
      const [name, ...rest] = path.split('.') as [string, ...string[]];
      this.allowName(name);
      if (rest.length > 0) this.child(name).allowProperties(rest.join('.'));
    }
    return this;
  }

  /** Allows every property of this object, and none of the objects within it. */
  allowAllProperties(): this {
    this.#allowsAll = true;
    return this;
  }

  allowAllPropertiesExcept(...names: string[]): this {
    this.#denied = new Set([...(this.#denied ?? []), ...names]);
    return this.allowAllProperties();
  }

  /** Ignores these names in the input. */
  skipProperties(...names: string[]): this {
    this.#skipped = new Set([...(this.#skipped ?? []), ...names]);
    return this;
  }

  /** Ignores whatever is not allowed, where it would otherwise be refused. */
  skipUnknownProperties(): this {
    this.#skipsUnknown = true;
    return this;
  }

  /** Writes the input's `sourceName` to the property `targetName`, which must be allowed. */
  renameProperty(sourceName: string, targetName: string): this {
    (this.#renamed ??= new Map()).set(sourceName, targetName);
    return this;
  }

  /** Lets input without `__identity` make a new object. Allowed properties imply it, unless modification is allowed. */
  allowCreation(): this {
    this.#allowsCreation = true;
    return this;
  }

  /** Lets input with `__identity` change the allowed properties of that stored entity. */
  allowModification(): this {
    this.#allowsModification = true;
    return this;
  }

  /** Lets `__type` choose a subclass of the declared type. */
  allowTypeOverride(): this {
    this.#allowsTypeOverride = true;
    return this;
  }

  /** Options for the converter here: `dateFormat`, `collectionName`, `delimiter`, or what your own converter reads. */
  setOptions(options: Dictionary): this {
    this.#options = { ...this.#options, ...options };
    return this;
  }

  /** Converts the value here with a function, which may return a `ValidationError` or a promise. */
  convertWith(converter: (source: unknown) => unknown): this {
    this.#converter = converter;
    return this;
  }

  /** @internal */
  get options(): Readonly<Dictionary> {
    return this.#options ?? {};
  }

  /** @internal */
  get converter(): ((source: unknown) => unknown) | undefined {
    return this.#converter;
  }

  /** @internal A form may change the entity that it showed, and no other. */
  allowModificationOf(identifier: string): void {
    (this.#modifiable ??= []).push(identifier);
  }

  /** @internal Like `forProperty`, for one name that may contain dots. */
  child(name: string): MappingConfiguration {
    this.#properties ??= new Map();
    let child = this.#properties.get(name);
    if (child === undefined) this.#properties.set(name, (child = new MappingConfiguration()));
    return child;
  }

  /** @internal */
  allowName(name: string): void {
    if (name === '*') this.#allowsAll = true;
    else (this.#allowed ??= new Set()).add(name);
  }

  /** @internal What applies to a property: its own configuration on top of that for `*`. */
  lookUp(name: string): MappingConfiguration | undefined {
    const own = this.#properties?.get(name);
    const wildcard = this.#properties?.get('*');
    return own && wildcard ? MappingConfiguration.combine(wildcard, own) : (own ?? wildcard);
  }

  /** @internal */
  targetNameOf(sourceName: string): string {
    return this.#renamed?.get(sourceName) ?? sourceName;
  }

  /** @internal */
  decide(name: string): 'map' | 'skip' | 'refuse' {
    if (this.#skipped?.has(name)) return 'skip';
    if (!this.#denied?.has(name) && (this.#allowsAll || this.#allowed?.has(name))) return 'map';
    return this.#skipsUnknown ? 'skip' : 'refuse';
  }

  /** @internal Whether the property is allowed by its name, and not just along with all others. */
  lists(name: string): boolean {
    return this.#allowed?.has(name) ?? false;
  }

  /** @internal */
  get skipsUnknown(): boolean {
    return this.#skipsUnknown;
  }

  /** @internal */
  get namesProperties(): boolean {
    return this.#allowsAll || this.#allowed !== undefined;
  }

  /** @internal */
  get permitsCreation(): boolean {
    return this.#allowsCreation || (this.namesProperties && !this.#allowsModification && !this.#modifiable);
  }

  /** @internal */
  permitsModificationOf(identifier: string): boolean {
    return this.#allowsModification || (this.#modifiable?.includes(identifier) ?? false);
  }

  /** @internal */
  get permitsTypeOverride(): boolean {
    return this.#allowsTypeOverride;
  }

  /** @internal A new configuration that allows what either does. What one of them denies or skips stays so. */
  static combine(base: MappingConfiguration, other: MappingConfiguration): MappingConfiguration {
    const combined = new MappingConfiguration();
    for (const part of [base, other]) {
      for (const name of part.#allowed ?? []) combined.allowName(name);
      for (const [source, target] of part.#renamed ?? []) combined.renameProperty(source, target);
      for (const identifier of part.#modifiable ?? []) combined.allowModificationOf(identifier);
      if (part.#converter) combined.convertWith(part.#converter);
      if (part.#denied) combined.allowAllPropertiesExcept(...part.#denied);
      if (part.#skipped) combined.skipProperties(...part.#skipped);
      if (part.#options) combined.setOptions(part.#options);
      combined.#allowsAll ||= part.#allowsAll;
      combined.#skipsUnknown ||= part.#skipsUnknown;
      combined.#allowsCreation ||= part.#allowsCreation;
      combined.#allowsModification ||= part.#allowsModification;
      combined.#allowsTypeOverride ||= part.#allowsTypeOverride;
      for (const [name, child] of part.#properties ?? []) {
        const earlier = (combined.#properties ??= new Map()).get(name);
        combined.#properties.set(name, earlier ? MappingConfiguration.combine(earlier, child) : child);
      }
    }
    return combined;
  }
}
