import type { MillraceError } from '../../../base/errors/index.ts';
import type { Kernel } from '../../../core/kernel/index.ts';
import { objectManager } from '../../../core/objects/index.ts';
import { aspects, weaver } from '../../../core/aop/index.ts';
import { createMiddleware, middlewareEntries } from '../../../http/index.ts';
import { migrator } from '../../../data/database/index.ts';
import { cacheManager } from '../../../data/cache/index.ts';
import { validationProblems } from '../../../web/validation/index.ts';
import type { Project } from './project.ts';

const SUBSYSTEM_CHECKS: readonly ((kernel: Kernel) => readonly MillraceError[])[] = [
  (kernel) => objectManager(kernel).check(),
  (kernel) => aspects(kernel).problems,
  (kernel) => cacheManager(kernel).check(),
  (kernel) => migrator(kernel).check(),
  validationProblems,
];

const CLASS_PATTERN = /\bmethod\((?:\w+\s+)?(.+?)->|\bclass\(((?:[^()]|\([^()]*\))+)\)/g;
const FLOW_CLASS = /\bNeos\\(?:Flow|FluidAdaptor)\\/;
/** Which classes these select does not show in their names. */
const OPAQUE_DESIGNATOR = /\b(?:within|filter|\w+AnnotatedWith)\(|(?:^|[&|!(])\s*[\w\\]+->\w+\s*(?:$|[&|)])/;

/** What the subsystems would refuse at their start: injections, aspects, caches, validators and middleware. */
export function checkObjects(project: Project): void {
  const { kernel } = project;
  for (const check of SUBSYSTEM_CHECKS) {
    for (const problem of kernel.attempt(() => check(kernel)) ?? []) project.judge(problem);
  }
  // The framework's middleware checks its settings when it is made. The application's own might connect somewhere.
  for (const entry of middlewareEntries(kernel).filter(({ objectName }) => objectName.startsWith('Millrace\\'))) {
    kernel.attempt(() => createMiddleware(kernel, entry));
  }
}

/** Pointcuts and the matchers of policies that reach nothing, or everything. */
export function checkPointcuts(project: Project): void {
  const { kernel, findings } = project;
  for (const problem of weaver(kernel).tooBroad) findings.add('warning', problem);
  for (const problem of weaver(kernel).unused) {
    const expression = /"(.*)"/s.exec(problem.reason)?.[1] ?? '';
    // Whether it matches depends on a setting, which may be off on purpose.
    if (/\bsetting\(/.test(expression) || mayMatchAbsentClass(project, expression)) continue;
    // Policies from Flow open its widgets and login, which are open here anyway.
    findings.add(FLOW_CLASS.test(expression) ? 'warning' : 'error', problem);
  }
}

function mayMatchAbsentClass({ porting }: Project, expression: string): boolean {
  const names = porting.absentClasses.map(({ objectName }) => objectName);
  const patterns = Array.from(expression.matchAll(CLASS_PATTERN), ([, ofMethod, ofClass]) => (ofMethod ?? ofClass)!);
  if (names.length > 0 && (OPAQUE_DESIGNATOR.test(expression) || FLOW_CLASS.test(expression))) return true;
  return patterns.some((pattern) => {
    const namespace = /^\w+\\\w+(?:\\\w+)*(?=\\)/.exec(pattern)?.[0];
    if (namespace !== undefined && porting.isForeignClass(namespace)) return true;
    const matcher = RegExp(`^${pattern.replaceAll('\\', '\\\\')}$`);
    return names.some((name) => matcher.test(name));
  });
}
