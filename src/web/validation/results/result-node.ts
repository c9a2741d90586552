/** Below this, dots separate nothing: a key that is full of them must not make a node of each. */
const MAX_SPLIT_DEPTH = 64;

/** A place that has errors, or leads to one. */
export class ResultNode<Finding> {
  readonly errors: Finding[] = [];
  isUnmapped = false;
  #children: Map<string, ResultNode<Finding>> | undefined;

  /** @param visit When validation came by. Errors are listed in that order, whenever they were found. */
  constructor(
    private readonly depth: number,
    readonly visit: number,
  ) {}

  get hasChildren(): boolean {
    return this.#children !== undefined;
  }

  find(path: string): ResultNode<Finding> | undefined {
    if (this.#children === undefined) return undefined;
    const dot = this.#firstDotIn(path);
    return dot < 0 ? this.#children.get(path) : this.#children.get(path.slice(0, dot))?.find(path.slice(dot + 1));
  }

  create(path: string, visit: number): ResultNode<Finding> {
    const dot = this.#firstDotIn(path);
    const name = dot < 0 ? path : path.slice(0, dot);
    this.#children ??= new Map();
    let child = this.#children.get(name);
    if (child === undefined) this.#children.set(name, (child = new ResultNode(this.depth + 1, visit)));
    return dot < 0 ? child : child.create(path.slice(dot + 1), visit);
  }

  hasErrors(): boolean {
    if (this.errors.length > 0) return true;
    for (const child of this.#children?.values() ?? []) if (child.hasErrors()) return true;
    return false;
  }

  /** The errors here and below, by path. */
  entries(path = '', found: [string, Finding[]][] = []): [string, Finding[]][] {
    if (this.errors.length > 0) found.push([path, this.errors]);
    if (this.#children === undefined) return found;
    const children = [...this.#children].sort(([, one], [, other]) => one.visit - other.visit);
    for (const [name, child] of children) child.entries(path ? `${path}.${name}` : name, found);
    return found;
  }

  #firstDotIn(path: string): number {
    return this.depth < MAX_SPLIT_DEPTH ? path.indexOf('.') : -1;
  }
}
