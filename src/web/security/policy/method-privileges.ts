import type { Attempt, MillraceError } from '../../../base/errors/index.ts';
import type { MethodFact } from '../../../core/reflection/index.ts';
import {
  holds,
  unloadedRelationOf,
  type Call,
  type Guard,
  type Match,
  type Pointcut,
  type PointcutCompiler,
} from '../../../core/aop/index.ts';
import type { ActionGuard } from '../../mvc/index.ts';
import type { SecurityContext } from '../security-context.ts';
import type { PolicyService } from './policy-service.ts';
import type { PrivilegeManager } from './privilege-manager.ts';
import { METHOD_PRIVILEGE, strongest, type Permission, type Privilege } from './role.ts';

interface Rule {
  readonly privilege: Privilege;
  readonly match: Match;
}

export interface MethodPrivilegesOptions {
  readonly policy: PolicyService;
  readonly context: SecurityContext;
  readonly manager: PrivilegeManager;
  readonly attempt: Attempt;
  readonly compiler: PointcutCompiler;
  /** The error for a visitor who may not go on: a call to log in, or a plain no. */
  readonly refusal: (explanation: string) => MillraceError;
}

const keyOf = (className: string, methodName: string): string => `${className}->${methodName}()`;

/** Enforces the method privileges. Which of them concern a method is settled at boot. */
export class MethodPrivileges {
  readonly #options: MethodPrivilegesOptions;
  readonly #pointcuts = new Map<Privilege, Pointcut>();
  readonly #rules = new Map<string, Rule[]>();

  constructor(options: MethodPrivilegesOptions) {
    this.#options = options;
    for (const privilege of options.policy.privileges) {
      if (privilege.target.type !== METHOD_PRIVILEGE) continue;
      const pointcut = options.attempt(() => options.compiler.compile(privilege.matcher, privilege.target.location));
      if (pointcut === undefined) continue;
      this.#pointcuts.set(privilege, pointcut);
      for (const method of pointcut.methods) {
        const key = keyOf(method.className, method.facts.name);
        this.#rules.set(key, [...(this.#rules.get(key) ?? []), { privilege, match: pointcut.covers(method) }]);
      }
    }
  }

  get guard(): Guard {
    return {
      name: 'Policy',
      pointcuts: [...this.#pointcuts.values()],
      checkFor: ({ className, facts }) => {
        const check = this.#checkFor(keyOf(className, facts.name));
        const isAwaited = facts.async || (facts.name.endsWith('Action') && className.endsWith('Controller'));
        return isAwaited ? loadingRelations(check) : check;
      },
    };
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
    const methods = [...this.#pointcuts]
      .filter(([{ target }]) => target.identifier === targetIdentifier)
      .flatMap(([, pointcut]) => pointcut.methods)
      .map(({ className, facts }) => [keyOf(className, facts.name), { className, methodName: facts.name }] as const);
    return [...new Map(methods).values()];
  }

  #checkFor(key: string): (call?: Call) => void {
    const { context, manager, refusal } = this.#options;
    const rules = this.#rules.get(key)!;
    return (call) => {
      if (context.areAuthorizationChecksDisabled) return;
      const { permissions } = context.roleSet;
      let verdict: Permission | undefined;
      for (const { privilege, match } of rules) {
        const permission = permissions.get(privilege);
        if (permission && (match === true || this.#holds(match, permission, call)))
          verdict = strongest(verdict, permission);
      }
      if (!manager.allows(verdict)) throw refusal(this.#explain(key, rules));
    };
  }

  /** Before there is a call, a condition is taken in the visitor's favour. What it reads may itself be protected. */
  #holds(match: Match, permission: Permission, call: Call | undefined): boolean {
    if (call === undefined) return permission === 'GRANT';
    return this.#options.context.withoutAuthorizationChecks(() => holds(match, call));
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
