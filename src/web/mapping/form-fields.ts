import { INPUT_HABITS, type InputHabit, type MappingConfiguration } from './mapping-configuration.ts';

/**
 * A form's field names as a tree. `*` stands for the indexes that `[]` gives. Below `__identity` and
 * `__collectionName` are the values that the form itself put there.
 */
export interface FieldTree {
  [name: string]: FieldTree;
}

/** The parts of a field's name, without the form's prefix: `['post', 'tags', '']`. */
type Path = readonly string[];

// No part of a name starts with a bracket.
/** Marks a place that has a field of its own besides those below it, and an identifier that a field sends. */
const FIELD = '[field]';
/** Marks a list of which the form shows single items. */
const PARTIAL_LIST = '[list]';

const LIST_INDEX = /^(?:\*|\d+)$/;

const newTree = (): FieldTree => Object.create(null) as FieldTree;
const isLeaf = (tree: FieldTree): boolean => Object.keys(tree).length === 0;
const isPropertyName = (name: string): boolean => name[0] !== '[' && name !== '__identity';

/** Collects what a form shows while it renders. */
export class FormFields {
  readonly #root = newTree();
  readonly #chosen = new Set<FieldTree>();
  readonly #options = new Map<FieldTree, string[]>();

  /** A field in which the visitor enters or chooses the value. */
  add(path: Path): void {
    this.#chosen.add(this.#placeOf(path));
  }

  /** Where other fields lead through its place, a hidden field chooses nothing. */
  addHidden(path: Path): void {
    this.#placeOf(path);
  }

  addUploadCollection(path: Path, collectionName: string): void {
    this.#at([...path, '__collectionName', collectionName]);
  }

  /** A stored entity on the way to a property. */
  addHeldEntity(path: Path, identifier: string): void {
    this.#at([...path, '__identity', identifier]);
  }

  /** A stored entity that the template itself puts in its place. */
  addGivenEntity(identityPath: Path, identifier: string): void {
    this.#at([...identityPath, identifier, FIELD]);
  }

  /** An option of a field for `__identity`. It is signed only if further fields edit the chosen entity. */
  addOption(identityPath: Path, identifier: string): void {
    const place = this.#placeOf(identityPath);
    if (!this.#options.has(place)) this.#options.set(place, []);
    this.#options.get(place)!.push(identifier);
  }

  addPartialList(path: Path): void {
    this.#at([...path, PARTIAL_LIST]);
  }

  expect(path: Path, habit: InputHabit): void {
    this.#at([`[${habit}]`], this.#placeOf(path));
  }

  toTree(): FieldTree {
    for (const [place, identifiers] of this.#options) {
      if (!Object.keys(place).some(isPropertyName)) continue;
      for (const identifier of identifiers) this.#at(['__identity', identifier, FIELD], place);
    }
    for (const place of this.#chosen) if (!isLeaf(place)) place[FIELD] = newTree();
    return this.#root;
  }

  /** A field for the `__identity` of a property is one for that property. */
  #placeOf(path: Path): FieldTree {
    return this.#at(path.at(-1) === '__identity' ? path.slice(0, -1) : path);
  }

  #at(path: Path, tree = this.#root): FieldTree {
    for (const name of path) tree = tree[name || '*'] ??= newTree();
    return tree;
  }
}

/** The fields at and below a name, if there are any. */
export function fieldsAt(tree: FieldTree | undefined, name: string): FieldTree | undefined {
  if (tree === undefined) return undefined;
  const key = Object.hasOwn(tree, name) ? name : '*';
  return Object.hasOwn(tree, key) ? tree[key] : undefined;
}

/** Whether the fields allow more of an argument than any client may send for it. */
export function opensArgument(tree: FieldTree, name: string): boolean {
  return Object.hasOwn(tree, name) && hasProperties(tree[name]!);
}

/** A list of plain values has none. */
function hasProperties(tree: FieldTree): boolean {
  const entries = Object.entries(tree).filter(([name]) => isPropertyName(name));
  return entries.some(([name, below]) => !LIST_INDEX.test(name) || hasProperties(below));
}

export function allowFields(tree: FieldTree, configuration: MappingConfiguration): MappingConfiguration {
  const identities = tree.__identity;
  for (const [identifier, marks] of Object.entries(identities ?? {})) {
    // That is the empty option, by which the other fields make a new object.
    if (identifier === '*') configuration.allowCreation();
    else configuration.showEntity(identifier, FIELD in marks ? 'given' : 'held');
  }
  const fields = Object.entries(tree).filter(([name]) => isPropertyName(name));
  for (const [name, below] of fields) {
    if (name === '__collectionName' && !isLeaf(below)) {
      configuration.setOptions({ collectionName: Object.keys(below)[0] });
      continue;
    }
    if (identities === undefined) configuration.allowCreation();
    if (name === '__type') configuration.allowTypeOverride();
    else allowFields(below, configuration.showProperty(name, isField(below) ? 'field' : 'step'));
  }
  for (const habit of INPUT_HABITS) if (`[${habit}]` in tree) configuration.expect(habit);
  if (PARTIAL_LIST in tree && !fields.some(([, below]) => isField(below))) configuration.keepOtherItems();
  return configuration;
}

function isField(tree: FieldTree): boolean {
  return isLeaf(tree) || FIELD in tree;
}
