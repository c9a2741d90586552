import type { Problem } from '../../../../base/errors/index.ts';
import { namesFlowClass } from '../../../../core/aop/index.ts';
import type { Porting } from './porting.ts';

const CLASS_PATTERN = /\bmethod\((?:\w+\s+)?(.+?)->|\bclass\(((?:[^()]|\([^()]*\))+)\)/g;
/** Which classes these select does not show in their names. */
const OPAQUE_DESIGNATOR = /\b(?:within|filter|\w+AnnotatedWith)\(|(?:^|[&|!(])\s*[\w\\]+->\w+\s*(?:$|[&|)])/;

/** Whether a problem is only that its subject is still PHP, in a broken file, or in a package that is not installed. */
export function isAboutAbsentTarget(porting: Porting, problem: Problem): boolean {
  const { subject } = problem;
  if (problem.code === 'POINTCUT_UNUSED') return mayMatchAbsentClass(porting, problem);
  if (!subject?.isMissing) return false;
  switch (subject.kind) {
    case 'class':
      return porting.excusesClass(subject.name, problem);
    case 'package':
      return porting.excusesPackage(subject.name, problem);
    case 'role':
    case 'privilegeTarget': {
      const packageKey = /^\w+(?:\.\w+)+(?=:)/.exec(subject.name)?.[0];
      return packageKey !== undefined && porting.excusesPackage(packageKey, problem);
    }
    default:
      return false;
  }
}

function mayMatchAbsentClass(porting: Porting, unused: Problem): boolean {
  const expression = unused.subject!.name;
  const names = porting.absentClasses.map(({ objectName }) => objectName);
  const patterns = Array.from(expression.matchAll(CLASS_PATTERN), ([, ofMethod, ofClass]) => (ofMethod ?? ofClass)!);
  if (names.length > 0 && (OPAQUE_DESIGNATOR.test(expression) || namesFlowClass(unused))) return true;
  return patterns.some((pattern) => {
    const namespace = /^\w+\\\w+(?:\\\w+)*(?=\\)/.exec(pattern)?.[0];
    if (namespace !== undefined && porting.isForeignClass(namespace)) return true;
    const matcher = RegExp(`^${pattern.replaceAll('\\', '\\\\')}$`);
    return names.some((name) => matcher.test(name));
  });
}
