import { contained, problemsIn, type Problem } from '../../base/errors/index.ts';
import { annotationsOf, type Class } from '../../base/values/index.ts';
import type { Kernel } from '../../core/kernel/index.ts';
import { reflection } from '../../core/reflection/index.ts';
import { argumentRulesOf } from './action-rules.ts';
import type { Rule } from './decorators.ts';
import { objectValidator } from './services.ts';

export function validationProblems(kernel: Kernel): Problem[] {
  const classes = reflection(kernel);
  return classes.all.flatMap(({ objectName, file, line }) => {
    const type = classes.classOf(objectName);
    if (type === undefined) return [];
    if (annotationsOf(type).some(isAboutValidation)) return decoratorProblems(kernel, type);
    if (!objectName.includes('\\Model\\')) return [];
    // A model's validator is found by its name, and a wrong one fails only where that model is validated.
    const problems = problemsIn(() => objectValidator(kernel).metadata.rulesOf(type));
    return problems.map((problem) => contained(problem.file ? problem : problem.with({ file, line })));
  });
}

function decoratorProblems(kernel: Kernel, type: Class): Problem[] {
  const validator = objectValidator(kernel);
  const { metadata } = validator;
  const members = annotationsOf(type)
    .filter(isAboutValidation)
    .map(({ member }) => member);
  const methods = reflection(kernel).methodsOf(type);
  const actions = methods.filter(({ name }) => members.includes(name));
  return [
    // Each rule by itself first, since a class or action stops at its first mistake.
    ...annotationsOf<Rule>(type, 'validate').flatMap(({ member, options }) =>
      problemsIn(() => metadata.compile(options, metadata.placeOf(type, member))),
    ),
    ...problemsIn(() => metadata.rulesOf(type)),
    ...actions.flatMap((action) => problemsIn(() => argumentRulesOf(type, action, validator))),
  ];
}

function isAboutValidation({ name }: { name: string }): boolean {
  return name === 'validate' || name === 'ignoreValidation';
}
