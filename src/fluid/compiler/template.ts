import type { ErrorDetails } from '../../base/errors/index.ts';
import { isThenable } from '../../base/async/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import { toText } from '../../php/index.ts';
import { fluidError } from '../errors.ts';
import type { ParsedTemplate } from '../parser/parser.ts';
import { isIntrinsic, literal, literalOf } from '../parser/tree.ts';
import { declareArgument, type DeclaredArgument } from '../runtime/declared-arguments.ts';
import { Frame } from '../runtime/frame.ts';
import { Scope, type Body } from '../runtime/scope.ts';
import type { Template } from '../runtime/template.ts';
import { compileArgument } from './arguments.ts';
import { compileBody, compileFunction } from './body.ts';
import { objectLiteral } from './expressions.ts';
import type { CompilerHost } from './unit.ts';

export function compileTemplate(parsed: ParsedTemplate, file: string | undefined, host: CompilerHost): Template {
  const { nodes, calls, namespaces } = parsed;
  const sections = new Map<string, Body>();
  for (const section of calls.filter((call) => isIntrinsic(call, 'section'))) {
    const name = literalOf(section.arguments.get('name'));
    if (name === undefined) {
      throw fluidError('FLUID_SYNTAX', 'The name of a section cannot be a variable.', parsed.locate(section.offset));
    }
    sections.set(toText(name), compileBody(parsed, host, section.children));
  }
  const layout = calls.findLast((call) => isIntrinsic(call, 'layout'));
  const body = compileBody(parsed, host, nodes);
  let printed = nodes.length === 1 ? undefined : body;
  return {
    file,
    namespaces,
    sections,
    body,
    printedBody: (scope) => (printed ??= compileBody(parsed, host, nodes, true))(scope),
    declaredArguments: declaredArgumentsOf(parsed, host),
    layout: layout && {
      name: compileBody(parsed, host, layout.arguments.get('name') ?? [literal('Default')]),
      place: () => parsed.locate(layout.offset),
    },
  };
}

/** Evaluates the `f:argument` tags of a template, without any variables. */
export function declaredArgumentsOf(parsed: ParsedTemplate, host: CompilerHost): DeclaredArgument[] {
  const declared = new Map<string, DeclaredArgument>();
  for (const call of parsed.calls.filter((node) => isIntrinsic(node, 'argument'))) {
    const place = (): ErrorDetails => parsed.locate(call.offset);
    const evaluate = compileFunction(parsed, host, (unit) => ({
      code: objectLiteral(Array.from(call.arguments.keys(), (name) => [name, compileArgument(unit, call, name).code])),
    }));
    const blank = compileTemplate({ ...parsed, nodes: [literal('')], calls: [] }, undefined, host);
    const given = evaluate(
      new Scope({}, undefined, new Frame({ rendering: host.createRendering() }, blank, undefined, false)),
    );
    if (isThenable(given)) throw fluidError('FLUID_SYNTAX', 'The definition of an argument cannot wait.', place());
    const argument = declareArgument(given as Dictionary, place);
    if (declared.has(argument.name)) {
      throw fluidError('FLUID_SYNTAX', `The argument "${argument.name}" is declared twice.`, place());
    }
    declared.set(argument.name, argument);
  }
  return [...declared.values()];
}
