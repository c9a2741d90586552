import type * as Ast from 'oxc-parser';
import { entryOf, type ModuleSummary } from './module-summary.ts';

interface Misuse {
  readonly offset: number;
  readonly reason: string;
  readonly hint: string;
}

/** Nothing refers to such a class, so nothing else would miss it. */
const FOUND_BY_EXPORT = new Set(['aspect', 'typeConverter']);

/** A use of the framework's decorators that would otherwise fail far from its cause, or do nothing at all. */
export function findDecoratorMisuse(program: Ast.Program, { imports, exports }: ModuleSummary): Misuse | undefined {
  const frameworkNameOf = (node: Ast.Node): string | undefined => {
    if (node.type === 'MemberExpression' && node.property.type === 'Identifier') {
      return frameworkNameOf(node.object) === '*' ? node.property.name : undefined;
    }
    const binding = node.type === 'Identifier' ? entryOf(imports, node.name) : undefined;
    return binding?.from === 'millrace' ? binding.name : undefined;
  };
  for (const statement of program.body) {
    const node = 'declaration' in statement ? statement.declaration : statement;
    if (node?.type !== 'ClassDeclaration') continue;
    const name = node.id?.name ?? 'default';
    const decorators = [node, ...node.body.body].flatMap((part) => ('decorators' in part ? part.decorators : []));
    for (const { expression, start: offset } of decorators) {
      // They are all factories. Uncalled, one replaces what it stands on.
      const uncalled = frameworkNameOf(expression);
      if (uncalled) {
        const written = expression.type === 'Identifier' ? expression.name : uncalled;
        return {
          offset,
          reason: `The decorator @${written} is not called.`,
          hint: `Write @${written}().`,
        };
      }
      const called = expression.type === 'CallExpression' ? frameworkNameOf(expression.callee) : undefined;
      if (called && FOUND_BY_EXPORT.has(called) && !Object.values(exports).some((each) => each.name === name)) {
        const reason = `${name} is not exported, so its @${called}() has no effect.`;
        return { offset, reason, hint: `Write "export class ${name}".` };
      }
    }
  }
  return undefined;
}
