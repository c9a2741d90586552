import type { Attempt, MillraceError, Problem } from '../../../base/errors/index.ts';
import type { MethodFact } from '../../../core/reflection/index.ts';
import {
  holds,
  unloadedRelationOf,
  type AdvisableMethod,
  type Call,
  type Guard,
  type PointcutCompiler,
  type PropertyReader,
} from '../../../core/aop/index.ts';
import type { ActionGuard } from '../../mvc/index.ts';
import type { SecurityContext } from '../security-context.ts';
import { UnanswerableCondition } from './condition-paths.ts';
import { keyOf, MethodRules, type MethodRule, type RuleEnvironment } from './method-rules.ts';
import type { PolicyService } from './policy-service.ts';
import type { PrivilegeManager } from './privilege-manager.ts';
import { METHOD_PRIVILEGE, strongest, type Permission, type Privilege } from './role.ts';

interface Rule extends MethodRule {
  /** Asks the condition. */
  readonly holdsFor: (call: Call) => boolean;
}

export interface MethodPrivilegesOptions extends RuleEnvironment {
  readonly policy: PolicyService;
  readonly context: SecurityContext;
  readonly manager: PrivilegeManager;
  readonly attempt: Attempt;
  readonly compiler: PointcutCompiler;
  /** The error for a visitor who may not go on: a call to log in, or a plain no. */
  readonly refusal: (explanation: string) => MillraceError;
}

/** Enforces the method privileges. Which of them concern a method is settled at boot. */
export class MethodPrivileges {
  readonly #options: MethodPrivilegesOptions;
  readonly #byPrivilege: MethodRules[] = [];
  readonly #rules = new Map<string, Rule[]>();

  constructor(options: MethodPrivilegesOptions) {
    this.#options = options;
    for (const privilege of options.policy.privileges) {
      if (privilege.target.type !== METHOD_PRIVILEGE) continue;
      const pointcut = options.attempt(() => options.compiler.compile(privilege.matcher, privilege.target.location));
      if (pointcut === undefined) continue;
      const rules = new MethodRules(privilege, pointcut, options);
      this.#byPrivilege.push(rules);
      for (const rule of rules.all) {
        const key = keyOf(rule.method.className, rule.method.facts.name);
        this.#rules.set(key, [...(this.#rules.get(key) ?? []), { ...rule, holdsFor: this.#conditionOf(rule, rules) }]);
      }
    }
  }

  get guard(): Guard {
    return {
      name: 'Policy',
      pointcuts: this.#byPrivilege.map(({ pointcut }) => pointcut),
      methods: this.#allRules().map(({ method }) => method),
      checkFor: (method) => {
        const check = this.#checkFor(keyOf(method.className, method.facts.name));
        return isAwaited(method) ? loadingRelations(check) : check;
      },
    };
  }

  get problems(): Problem[] {
    return this.#byPrivilege.flatMap(({ problems }) => problems);
  }

  /** The properties that are read by conditions which cannot wait for anything to load. */
  get namesReadAtOnce(): Set<string> {
    const rules = this.#allRules().filter(({ method }) => !isAwaited(method));
    return new Set(rules.flatMap(({ paths }) => paths.flatMap(({ names }) => names)));
  }

  /**
   * Refuses those whom no arguments could help, so that none are mapped for them. Conditions are asked about stored
   * entities before these are changed too, or a request could send the value that admits it. Undefined for an open action.
   */
  actionGuardFor(className: string, { name, parameters }: MethodFact): ActionGuard | undefined {
    const key = keyOf(className, name);
    const rules = this.#rules.get(key);
    if (rules === undefined) return undefined;
    const check = this.#checkFor(key);
    if (rules.every(({ match }) => match === true)) return { beforeMapping: check };
    const checkCall = loadingRelations(check);
    const positionOf = (argument: string): number => parameters.findIndex((parameter) => parameter.name === argument);
    return {
      beforeMapping: check,
      beforeChanges: (target, values) => checkCall({ target, getArgument: (argument) => values[positionOf(argument)] }),
    };
  }

  around(className: string, methodName: string): (Privilege & { readonly isConditional: boolean })[] {
    const rules = this.#rules.get(keyOf(className, methodName)) ?? [];
    return rules.map(({ privilege, match }) => ({ ...privilege, isConditional: match !== true }));
  }

  methodsOf(targetIdentifier: string): { className: string; methodName: string }[] {
    const methods = this.#allRules()
      .filter(({ privilege }) => privilege.target.identifier === targetIdentifier)
      .map(({ method }) => ({ className: method.className, methodName: method.facts.name }))
      .map((method) => [keyOf(method.className, method.methodName), method] as const);
    return [...new Map(methods).values()];
  }

  #allRules(): MethodRule[] {
    return this.#byPrivilege.flatMap(({ all }) => all);
  }

  /** What the condition reads may itself be protected, or hidden. */
  #conditionOf(rule: MethodRule, rules: MethodRules): (call: Call) => boolean {
    const { context, conditionPaths } = this.#options;
    let readProperty: PropertyReader | undefined;
    return (call) => {
      readProperty ??= conditionPaths.readerFor(rules.findingsFor(rule));
      const whole: Call = { target: call.target, readProperty, getArgument: (name) => call.getArgument(name) };
      return context.withoutAuthorizationChecks(() => holds(rule.match, whole));
    };
  }

  #checkFor(key: string): (call?: Call) => void {
    const { context, manager, refusal } = this.#options;
    const rules = this.#rules.get(key)!;
    return (call) => {
      if (context.areAuthorizationChecksDisabled) return;
      const { permissions } = context.roleSet;
      let verdict: Permission | undefined;
      let remarks = '';
      for (const { privilege, match, holdsFor } of rules) {
        const permission = permissions.get(privilege);
        if (permission === undefined) continue;
        try {
          // Before there is a call, a condition is taken in the visitor's favour.
          const applies = match === true || (call ? holdsFor(call) : permission === 'GRANT');
          if (applies) verdict = strongest(verdict, permission);
        } catch (error) {
          if (!(error instanceof UnanswerableCondition)) throw error;
          if (permission !== 'GRANT') verdict = strongest(verdict, permission);
          remarks += ` The condition of "${privilege.target.identifier}" counts against them: ${error.message}.`;
        }
      }
      if (!manager.allows(verdict)) throw refusal(this.#explain(key, rules) + remarks);
    };
  }

  #explain(key: string, rules: readonly Rule[]): string {
    const { roles, permissions } = this.#options.context.roleSet;
    const votes = rules
      .filter(({ privilege }) => permissions.has(privilege))
      .map(({ privilege, match }) => {
        const condition = match === true ? '' : ' if its condition holds';
        return `${permissions.get(privilege)} for "${privilege.target.identifier}"${condition}`;
      });
    return `${key} needs a GRANT and no DENY. The roles ${roles.join(', ')} have ${votes.join(', ')}.`;
  }
}

function isAwaited({ className, facts }: AdvisableMethod): boolean {
  return facts.async || (facts.name.endsWith('Action') && className.endsWith('Controller'));
}

/** Where the caller waits anyway, a check may load the relations that its conditions lead through. */
function loadingRelations(check: (call: Call) => void): (call: Call) => Promise<void> | void {
  const run = (call: Call, loaded: readonly unknown[]): Promise<void> | void => {
    try {
      check(call);
    } catch (error) {
      const relation = unloadedRelationOf(error);
      if (relation === undefined || loaded.includes(relation)) throw error;
      return Promise.resolve(relation).then(() => run(call, [...loaded, relation]));
    }
  };
  return (call) => run(call, []);
}
