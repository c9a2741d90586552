import { escapeHtml } from '../../base/text/index.ts';
import { isScalar, toText } from '../../php/index.ts';
import { withPlace } from '../errors.ts';
import type { ParsedTemplate } from '../parser/parser.ts';
import type { CallNode, Node } from '../parser/tree.ts';
import type { Body } from '../runtime/scope.ts';
import { escapeValue } from '../values/conversion.ts';
import { compileComponentCall, compileHelperCall } from './calls.ts';
import { compileBranches } from './control-flow.ts';
import { compileArray, compileExpression } from './expressions.ts';
import { FunctionBuilder, OUTPUT } from './function-builder.ts';
import { INTRINSICS } from './intrinsics.ts';
import { Locals } from './locals.ts';
import type { CompilerHost, OutputTarget, Unit, Value } from './unit.ts';
import { compileDynamicPath, compilePath } from './variables.ts';

export function compileFunction(template: ParsedTemplate, host: CompilerHost, build: (unit: Unit) => Value): Body {
  const unit = new BodyCompiler(template, host);
  return unit.builder.finish(build(unit).code, template.locate);
}

export function compileBody(
  template: ParsedTemplate,
  host: CompilerHost,
  nodes: readonly Node[],
  isPrinted = nodes.length > 1,
): Body {
  if (nodes.length === 1 && nodes[0]!.kind === 'literal') {
    const { value } = nodes[0]!;
    return () => value;
  }
  return compileFunction(template, host, (unit) => {
    if (!isPrinted) return unit.value(nodes);
    unit.compile(nodes, { output: OUTPUT });
    return { code: OUTPUT };
  });
}

class BodyCompiler implements Unit {
  readonly builder = new FunctionBuilder();
  readonly locals = new Locals(this.builder);

  constructor(
    readonly template: ParsedTemplate,
    readonly host: CompilerHost,
  ) {}

  readonly known = (value: unknown): Value => {
    const type = typeof value;
    return {
      code: this.builder.constant(value),
      known: { value },
      type: type === 'string' || type === 'boolean' ? type : undefined,
    };
  };

  body(nodes: readonly Node[]): Body | undefined {
    return nodes.length === 0 ? undefined : compileBody(this.template, this.host, nodes);
  }

  value(nodes: readonly Node[]): Value {
    const [node] = nodes;
    if (!node) return this.known(undefined);
    if (nodes.length === 1 && node.kind !== 'call' && !('escape' in node && node.escape)) return this.#unescaped(node);
    const local = this.builder.local();
    this.compile(nodes, { local });
    return { code: local, type: nodes.length > 1 ? 'string' : undefined };
  }

  compile(nodes: readonly Node[], target: OutputTarget): void {
    if (target.local && nodes.length !== 1) {
      this.builder.add(`${target.local}=${nodes.length === 0 ? 'undefined' : '""'}`);
      target = { output: target.local };
    }
    for (const node of nodes) this.builder.withLocals(() => this.#node(node, target));
  }

  deliver({ code, type, known }: Value, { local, output }: OutputTarget, escape = false): void {
    const { builder } = this;
    if (local !== undefined) builder.add(`${local}=${escape ? builder.call(escapeValue, code) : code}`);
    else if (known && !escape && (known.value == null || isScalar(known.value)))
      builder.print(output, toText(known.value));
    else if (escape)
      builder.printCode(
        output,
        `typeof ${code}==="string"?${builder.call(escapeHtml, code)}:${builder.call(escapedText, code)}`,
      );
    else
      builder.printCode(
        output,
        type === 'string' ? code : `typeof ${code}==="string"?${code}:${builder.call(toText, code)}`,
      );
  }

  #node(node: Node, target: OutputTarget): void {
    if (node.kind !== 'call') return this.deliver(this.#unescaped(node), target, 'escape' in node && node.escape);
    try {
      this.#call(node, target);
    } catch (error) {
      throw withPlace(error, () => this.template.locate(node.offset));
    }
  }

  #call(call: CallNode, target: OutputTarget): void {
    const helper = call.target;
    if (helper.kind === 'intrinsic') INTRINSICS[helper.name](this, call, target);
    else if (helper.kind === 'component') this.deliver(compileComponentCall(this, call, helper), target);
    else if (helper.kind !== 'condition') this.deliver(compileHelperCall(this, call, helper), target, call.escape);
    else {
      const verdict = { code: this.builder.local(`!!${compileHelperCall(this, call, helper).code}`) };
      if (!call.escape) return compileBranches(this, call, verdict, target);
      const local = this.builder.local();
      compileBranches(this, call, verdict, { local });
      this.deliver({ code: local }, target, true);
    }
  }

  #unescaped(node: Exclude<Node, CallNode>): Value {
    switch (node.kind) {
      case 'literal':
        return this.known(node.value);
      case 'array':
        return compileArray(this, node);
      case 'variable':
        return compilePath(this, node);
      case 'dynamicVariable':
        return compileDynamicPath(this, node);
      case 'expression':
        this.builder.at(node.offset);
        return compileExpression(this, node.expression, node.offset);
    }
  }
}

function escapedText(value: unknown): string {
  if (typeof value !== 'number') return escapeHtml(toText(value));
  // Counters and amounts are most of the numbers on a page.
  return value > 0 && (value | 0) === value ? `${value}` : toText(value);
}
