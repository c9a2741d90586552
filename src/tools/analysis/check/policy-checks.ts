import { didYouMean } from '../../../base/errors/index.ts';
import type { Dictionary } from '../../../base/values/index.ts';
import { configurationManager } from '../../../core/configuration/index.ts';
import { namesFlowClass, unusedPointcuts } from '../../../core/aop/index.ts';
import { checkError } from './errors.ts';
import type { Project } from './project.ts';
import type { Verdict } from './templates/call-results.ts';
import { textOf, type Visit } from './templates/page-walk.ts';
import type { Page } from './templates/pages.ts';

const FLOW_ROLES = ['Everybody', 'Anonymous', 'AuthenticatedUser'];

/** Matchers for Flow's own classes reach nothing here. That is harmless, so the boot doesn't mention it. */
export function checkFlowMatchers(project: Project): void {
  for (const problem of unusedPointcuts(project.kernel).filter(namesFlowClass)) project.judge(problem, 'warning');
}

/** Whether the target of an `f:security.ifAccess` exists. One that doesn't is granted to nobody, without a word. */
export function judgePrivilegeTarget(project: Project, visit: Visit): Verdict | undefined {
  const known = Object.values(written(project, 'privilegeTargets')).flatMap((targets) => Object.keys(targets ?? {}));
  return judge(project, visit, 'privilege target', textOf(visit.call, 'privilegeTarget'), known);
}

/** Whether the role of an `f:security.ifHasRole` exists. */
export function judgeRole(project: Project, visit: Visit, { target }: Page): Verdict | undefined {
  const { call } = visit;
  const name = textOf(call, 'role');
  const known = Object.keys(written(project, 'roles'));
  if (name === undefined || FLOW_ROLES.includes(name)) return undefined;
  if (name.includes(':')) return judge(project, visit, 'role', name, known);
  const packageKey = call.arguments.has('packageKey') ? textOf(call, 'packageKey') : target?.packageKey;
  return judge(project, visit, 'role', packageKey && `${packageKey}:${name}`, known);
}

/** As they stand in the files, since one that has a mistake is reported already. */
function written({ kernel }: Project, key: 'roles' | 'privilegeTargets'): Dictionary {
  return configurationManager(kernel).getConfiguration<Dictionary | null>('Policy', key) ?? {};
}

function judge(
  project: Project,
  { place }: Visit,
  kind: string,
  identifier: string | undefined,
  known: readonly string[],
): Verdict | undefined {
  if (!identifier || known.includes(identifier) || project.isBroken('Policy', identifier)) return undefined;
  const packageKey = /^[\w.]+(?=:)/.exec(identifier)?.[0];
  if (packageKey && project.porting.excusesPackage(packageKey, place)) return undefined;
  const reason = `No Policy.yaml has the ${kind} "${identifier}".`;
  return {
    severity: 'error',
    problem: checkError('CHECK_POLICY_NAME_UNKNOWN', reason, { hint: didYouMean(identifier, known) }),
  };
}
