import type * as Ast from 'oxc-parser';
import { readClass, withoutWrappers } from './class-reader.ts';
import type { ClassSummary } from './module-summary.ts';
import type { TypeReader } from './type-reader.ts';

type Callable = Ast.Function | Ast.ArrowFunctionExpression;

/** The class that a function returns, if it is plain to see. */
export function readMixin(node: Callable, outer: TypeReader): ClassSummary | undefined {
  const returned = returnedClassOf(node);
  if (returned === undefined) return undefined;
  const body = readClass(returned, returned, outer.within(node.typeParameters));
  const position = node.params.findIndex((each) => each.type === 'Identifier' && each.name === body.extends?.name);
  if (position > 0) return undefined;
  return position === 0 ? { ...body, extends: undefined } : body;
}

function returnedClassOf({ body }: Callable): Ast.Class | undefined {
  if (!body) return undefined;
  const statements = body.type === 'BlockStatement' ? body.body : [];
  const expression =
    body.type === 'BlockStatement' ? statements.find((each) => each.type === 'ReturnStatement')?.argument : body;
  const result = expression && withoutWrappers(expression);
  if (result?.type === 'ClassExpression') return result;
  if (result?.type !== 'Identifier') return undefined;
  return statements.find(
    (each): each is Ast.Class => each.type === 'ClassDeclaration' && each.id?.name === result.name,
  );
}
