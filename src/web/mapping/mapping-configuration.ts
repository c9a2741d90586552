import type { Dictionary } from '../../base/values/index.ts';

type ShownProperty = 'field' | 'step';
/** A form shows an entity because a property holds it, or because the template has given it to a field. */
type ShownEntity = 'held' | 'given';

/**
 * What only a form knows of the input from its field: a number is typed with a decimal comma, or the items of a list
 * arrive in the order of their options.
 */
export const INPUT_HABITS = ['decimalComma', 'optionOrder'] as const;
export type InputHabit = (typeof INPUT_HABITS)[number];

/** Says what input may write at one place of an object graph. A new configuration allows nothing. */
export class MappingConfiguration {
  #properties: Map<string, MappingConfiguration> | undefined;
  #allowed: Set<string> | undefined;
  /** The names that are allowed only on the way to others. */
  #steps: Set<string> | undefined;
  /** What a form has fields for, or leads through. There `*` stands for the items of a list, and opens no object. */
  #shownProperties: Map<string, ShownProperty> | undefined;
  #shownEntities: Map<string, ShownEntity> | undefined;
  #keepsOtherItems = false;
  #habits: Set<InputHabit> | undefined;
  #denied: Set<string> | undefined;
  #skipped: Set<string> | undefined;
  #renamed: Map<string, string> | undefined;
  #allowsAll = false;
  #skipsUnknown = false;
  #allowsCreation = false;
  #allowsModification = false;
  #allowsTypeOverride = false;
  #options: Dictionary | undefined;
  #converter: ((source: unknown) => unknown) | undefined;

  /** The configuration of a nested value: `author`, `author.address`, or `tags.*` for each item of a list. */
  forProperty(path: string): MappingConfiguration {
    return path.split('.').reduce<MappingConfiguration>((parent, name) => parent.child(name), this);
  }

  /**
   * Takes names and paths: `allowProperties('title', 'author.name', 'tags.*.name')`. A path does not let input put
   * another stored entity at one of its steps: for that, allow `author` too.
   */
  allowProperties(...paths: string[]): this {
    for (const path of paths) {
      const [name, ...rest] = path.split('.') as [string, ...string[]];
      if (rest.length === 0 || rest[0] === '__identity') this.#allowName(name);
      else (this.#steps ??= new Set()).add(name);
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
  showEntity(identifier: string, how: ShownEntity): void {
    (this.#shownEntities ??= new Map()).set(identifier, how);
  }

  /** @internal */
  shownAs(identifier: string): ShownEntity | undefined {
    return this.#shownEntities?.get(identifier);
  }

  /** @internal Gives the configuration of the property. */
  showProperty(name: string, how: ShownProperty): MappingConfiguration {
    this.#show(name, how);
    return this.child(name);
  }

  #show(name: string, how: ShownProperty): void {
    if (this.#shownProperties?.get(name) !== 'field') (this.#shownProperties ??= new Map()).set(name, how);
  }

  /** @internal */
  keepOtherItems(): void {
    this.#keepsOtherItems = true;
  }

  /** @internal Whether the list here keeps the items that the input does not name. */
  get keepsOtherItems(): boolean {
    return this.#keepsOtherItems;
  }

  /** @internal */
  expect(habit: InputHabit): void {
    (this.#habits ??= new Set()).add(habit);
  }

  /** @internal */
  expects(habit: InputHabit): boolean {
    return this.#habits?.has(habit) ?? false;
  }

  /** @internal Like `forProperty`, for one name that may contain dots. */
  child(name: string): MappingConfiguration {
    this.#properties ??= new Map();
    let child = this.#properties.get(name);
    if (child === undefined) this.#properties.set(name, (child = new MappingConfiguration()));
    return child;
  }

  #allowName(name: string): void {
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
    const isAllowed = this.#isAllowedByController(name) || this.lists(name);
    if (isAllowed && !this.#denied?.has(name)) return 'map';
    return this.#skipsUnknown ? 'skip' : 'refuse';
  }

  /** @internal Whether the property is allowed by its name, and not just along with all others. */
  lists(name: string): boolean {
    return (
      name !== '*' && Boolean(this.#allowed?.has(name) || this.#steps?.has(name) || this.#shownProperties?.has(name))
    );
  }

  /** @internal Whether input may choose the value of the property or item as a whole. */
  allowsReplacing(name: string): boolean {
    const shown = this.#shownProperties;
    return this.#allowsAll || this.#allowed?.has(name) || shown?.get(name) === 'field' || shown?.get('*') === 'field';
  }

  /** @internal Whether the property is allowed only on the way to others. */
  isStep(name: string): boolean {
    return this.lists(name) && !this.allowsReplacing(name);
  }

  /** @internal */
  isStepOfFormAlone(name: string): boolean {
    return this.isStep(name) && !this.#isAllowedByController(name);
  }

  /** @internal An entity that the form did not show gets its fields only from a controller that names none itself. */
  allowsOfUnshownEntity(name: string): boolean {
    return this.#isAllowedByController(name) || !(this.#allowed || this.#steps);
  }

  #isAllowedByController(name: string): boolean {
    return this.#allowsAll || Boolean(this.#allowed?.has(name) || this.#steps?.has(name) || this.#steps?.has('*'));
  }

  /** @internal */
  get skipsUnknown(): boolean {
    return this.#skipsUnknown;
  }

  /** @internal */
  get namesProperties(): boolean {
    const shown = this.#shownProperties;
    const showsNames = shown !== undefined && shown.size > (shown.has('*') ? 1 : 0);
    return this.#allowsAll || this.#allowed !== undefined || this.#steps !== undefined || showsNames;
  }

  /** @internal */
  get permitsCreation(): boolean {
    return this.#allowsCreation || (this.namesProperties && !this.#allowsModification && !this.#shownEntities);
  }

  /** @internal */
  get modifiesAnyEntity(): boolean {
    return this.#allowsModification;
  }

  /** @internal */
  get permitsTypeOverride(): boolean {
    return this.#allowsTypeOverride;
  }

  /** @internal A new configuration that allows what either does. What one of them denies or skips stays so. */
  static combine(base: MappingConfiguration, other: MappingConfiguration): MappingConfiguration {
    const combined = new MappingConfiguration();
    for (const part of [base, other]) {
      for (const name of part.#allowed ?? []) combined.#allowName(name);
      for (const name of part.#steps ?? []) (combined.#steps ??= new Set()).add(name);
      for (const [source, target] of part.#renamed ?? []) combined.renameProperty(source, target);
      for (const [identifier, how] of part.#shownEntities ?? []) combined.showEntity(identifier, how);
      for (const [name, how] of part.#shownProperties ?? []) combined.#show(name, how);
      for (const habit of part.#habits ?? []) combined.expect(habit);
      if (part.#converter) combined.convertWith(part.#converter);
      if (part.#denied) combined.allowAllPropertiesExcept(...part.#denied);
      if (part.#skipped) combined.skipProperties(...part.#skipped);
      if (part.#options) combined.setOptions(part.#options);
      combined.#keepsOtherItems ||= part.#keepsOtherItems;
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
