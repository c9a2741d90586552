import type { Class } from '../../../base/values/index.ts';
import { ExecutionSlot, isInExecution } from '../../../base/execution/index.ts';
import type { PersistenceManager } from '../../../data/persistence/index.ts';

interface Findings {
  /** Matched, though the visitor may turn out not to see them. */
  readonly unchecked: { readonly type: Class; readonly identifier: string }[];
  readonly hidden: Map<Class, Set<string>>;
}

/** The entities that the path of a request has matched. It is routed before anyone knows who is asking. */
export class RoutedEntities {
  readonly #findings = new ExecutionSlot<Findings>('The entities of a route');

  constructor(private readonly persistence: PersistenceManager) {}

  get hasUnchecked(): boolean {
    return Boolean(this.#findings.get()?.unchecked.length);
  }

  /** Whether a route may match the entity, which it may until it has been found hidden. */
  admit(type: Class, identifier: string): boolean {
    if (!this.persistence.hasQueryFilters || !isInExecution()) return true;
    const { unchecked, hidden } = this.#findings.getOrCreate(() => ({ unchecked: [], hidden: new Map() }));
    if (hidden.get(type)?.has(identifier)) return false;
    unchecked.push({ type, identifier });
    return true;
  }

  /** Asks the query filters about what has been matched so far, and tells whether they hide any of it. */
  async findHidden(): Promise<boolean> {
    const findings = this.#findings.get();
    let isAnyHidden = false;
    for (const { type, identifier } of findings?.unchecked.splice(0) ?? []) {
      if (!(await this.persistence.hides(type, identifier))) continue;
      findings!.hidden.set(type, new Set(findings!.hidden.get(type)).add(identifier));
      isAnyHidden = true;
    }
    return isAnyHidden;
  }
}
