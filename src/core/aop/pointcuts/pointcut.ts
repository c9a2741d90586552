import type { SourceLocation } from '../../../base/errors/index.ts';
import { UNKNOWN, type MethodFact } from '../../reflection/index.ts';
import type { AdvisableMethod, AdvisableMethods } from '../advisable-methods.ts';
import { either, type Match } from './match.ts';
import type { Comparison } from './pointcut-tree.ts';

/** Without a method, the question is whether the class as a whole is meant. */
export type Matcher = (className: string, method?: AdvisableMethod) => Match;

/** The comparisons of one `method()` or `evaluate()`. */
export interface WrittenCondition {
  readonly comparisons: readonly Comparison[];
  /** Whether the designator's patterns take in the method, whatever its arguments are. */
  readonly concerns: (method: AdvisableMethod) => boolean;
  /** Whether they do so without a wildcard. */
  readonly spellsOut: (method: AdvisableMethod) => boolean;
}

const UNHEARD_OF: MethodFact = {
  name: 'zqx',
  visibility: 'public',
  async: false,
  parameters: [],
  returnType: UNKNOWN,
  line: 0,
};

/** A pointcut expression, checked against one application. */
export class Pointcut {
  #methods: AdvisableMethod[] | undefined;

  /** @param literalNames The methods that it names outright, which it finds even when they come from the framework. */
  constructor(
    readonly expression: string,
    readonly location: SourceLocation,
    readonly conditions: readonly WrittenCondition[],
    private readonly matcher: Matcher,
    private readonly literalNames: ReadonlySet<string>,
    private readonly universe: AdvisableMethods,
  ) {}

  /** The methods that it covers, for some calls at least. */
  get methods(): readonly AdvisableMethod[] {
    return (this.#methods ??= this.candidates.filter((method) => this.covers(method) !== false));
  }

  /** All the methods that it is asked about. */
  get candidates(): AdvisableMethod[] {
    return this.universe.classNames.flatMap((className) => this.universe.of(className, this.literalNames));
  }

  get classNames(): string[] {
    return this.universe.classNames.filter((className) => this.matcher(className) !== false);
  }

  /** Whether it would match any method of any class that someone might add. */
  get isUnbounded(): boolean {
    const className = 'Zqx\\Zqx\\Zqx';
    return this.matcher(className, { className, inheritedFrom: [], facts: UNHEARD_OF }) !== false;
  }

  /** What the expression says about the method under the name of this very class. */
  matches(method: AdvisableMethod): Match {
    return this.#matchesAs(method.className, method);
  }

  /** Like `matches`, and a method that is matched in a class stays so in the subclasses that inherit it. */
  covers(method: AdvisableMethod): Match {
    let match = this.matches(method);
    for (const ancestor of method.inheritedFrom) match = either(match, this.#matchesAs(ancestor, method));
    return match;
  }

  #matchesAs(className: string, method: AdvisableMethod): Match {
    if (method.isFromFramework && !this.literalNames.has(method.facts.name)) return false;
    return this.matcher(className, method);
  }
}
