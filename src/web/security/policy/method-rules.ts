import { asWarning, contained, didYouMean, type Problem } from '../../../base/errors/index.ts';
import { namedType, UNKNOWN, type Reflection, type TypeFact } from '../../../core/reflection/index.ts';
import {
  functionFieldsOf,
  missingArgumentsOf,
  type AdvisableMethod,
  type Match,
  type MissingArgument,
  type Operand,
  type Pointcut,
} from '../../../core/aop/index.ts';
import {
  UnanswerableCondition,
  type ConditionPath,
  type ConditionPaths,
  type PathFindings,
} from './condition-paths.ts';
import { gapIn, missingPropertyIn } from './policy-problems.ts';
import type { Privilege } from './role.ts';

/** What one privilege says of one method. */
export interface MethodRule {
  readonly privilege: Privilege;
  readonly method: AdvisableMethod;
  readonly match: Match;
  readonly paths: readonly ConditionPath[];
}

export interface RuleEnvironment {
  readonly reflection: Reflection;
  readonly conditionPaths: ConditionPaths;
  readonly globalType: (name: string) => TypeFact;
}

export const keyOf = (className: string, methodName: string): string => `${className}->${methodName}()`;

/** The methods that one privilege concerns, and the mistakes in its matcher. */
export class MethodRules {
  readonly all: readonly MethodRule[];
  readonly #missingArguments: readonly MissingArgument[];
  readonly #findings = new Map<MethodRule, PathFindings>();

  constructor(
    readonly privilege: Privilege,
    readonly pointcut: Pointcut,
    private readonly environment: RuleEnvironment,
  ) {
    this.#missingArguments = missingArgumentsOf(pointcut);
    const covered = pointcut.methods.map((method) => ({
      privilege,
      method,
      match: pointcut.covers(method),
      paths: this.#pathsFor(method),
    }));
    const unanswerable = this.#missingArguments
      .filter(({ method, isCertain }) => isCertain && pointcut.covers(method) === false)
      .map(({ method, name }) => ({ privilege, method, match: lacking(name), paths: [] }));
    this.all = [...covered, ...unanswerable];
  }

  get problems(): Problem[] {
    const { privilege } = this;
    const properties = this.all.flatMap((rule) => this.findingsFor(rule).missing);
    return [
      ...this.#missingArguments.map((missing) => this.#argumentProblem(missing)),
      ...properties.map((property) => missingPropertyIn(privilege, property)),
      ...functionFieldsOf(this.pointcut, this.environment.reflection).map(({ className, field }) => {
        const reason = `cannot protect ${className}.${field.name}, which is a field that holds a function.`;
        return asWarning(gapIn(privilege, reason, 'Make it a method, or leave it out of the matcher.'));
      }),
    ];
  }

  /** Not worked out with the rule, since aspects introduce their members later. */
  findingsFor(rule: MethodRule): PathFindings {
    if (!this.#findings.has(rule)) this.#findings.set(rule, this.environment.conditionPaths.check(rule.paths));
    return this.#findings.get(rule)!;
  }

  #argumentProblem({ method: { className, facts }, name, isCertain }: MissingArgument): Problem {
    const reason = `names the argument "${name}", which ${keyOf(className, facts.name)} does not have.`;
    const names = facts.parameters.map((parameter) => parameter.name);
    if (isCertain) return contained(gapIn(this.privilege, reason, didYouMean(name, names)));
    const hint =
      'It has one of that type under another name, and is not protected. Rename that, or exclude the method.';
    return asWarning(gapIn(this.privilege, reason, hint));
  }

  #pathsFor(method: AdvisableMethod): ConditionPath[] {
    return this.pointcut.conditions
      .filter((condition) => condition.concerns(method))
      .flatMap(({ comparisons }) => comparisons.flatMap(({ left, right }) => [left, right]))
      .flatMap((operand) => this.#pathsIn(operand, method));
  }

  #pathsIn(operand: Operand, method: AdvisableMethod): ConditionPath[] {
    switch (operand.kind) {
      case 'literal':
        return [];
      case 'list':
        return operand.items.flatMap((item) => this.#pathsIn(item, method));
      case 'this':
        return [{ start: namedType(method.className), names: operand.path }];
      case 'global':
        return [{ start: this.environment.globalType(operand.name), names: operand.path }];
      case 'named': {
        const parameter = method.facts.parameters.find(({ name }) => name === operand.name);
        return [{ start: parameter?.type ?? UNKNOWN, names: operand.path }];
      }
    }
  }
}

function lacking(argumentName: string): Match {
  return () => {
    throw new UnanswerableCondition(`it reads the argument "${argumentName}", which the method does not have`);
  };
}
