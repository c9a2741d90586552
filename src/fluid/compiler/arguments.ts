import { convertArgument, type ArgumentDefinition } from '../arguments.ts';
import type { Descriptor } from '../descriptor.ts';
import type { CallNode, Node } from '../parser/tree.ts';
import { compileCondition, objectLiteral } from './expressions.ts';
import type { Unit, Value } from './unit.ts';
import { compilePath } from './variables.ts';

/** The value of one defined argument of a ViewHelper, converted to its type. */
export function compileArgument(unit: Unit, call: CallNode, name: string): Value {
  return convert(unit, call, name, compileUnconverted(unit, call, name));
}

export function compileUnconverted(unit: Unit, call: CallNode, name: string): Value {
  const { builder } = unit;
  const { contentArgument, arguments: definitions } = call.target as Descriptor;
  const definition = definitions.get(name)!;
  const nodes = call.arguments.get(name);
  const content = name === contentArgument ? call.children : [];
  if (!nodes) return compileNodes(unit, content, definition);
  if (definition.type === 'boolean') return compileCondition(unit, nodes, call.offset);
  const given = compileNodes(unit, nodes, definition);
  if (content.length === 0) return given;
  const local = builder.local(given.code);
  builder.branch(`${local}==null`, () => unit.compile(content, { local }));
  return { code: local };
}

function compileNodes(unit: Unit, nodes: readonly Node[], { type, lazy = false }: ArgumentDefinition): Value {
  if (type !== 'dictionary') return valueOf(unit, nodes, lazy);
  if (nodes.length !== 1 || nodes[0]!.kind !== 'array') return unit.value(nodes);
  const entries = Array.from(nodes[0]!.entries, ([key, item]) => [key, valueOf(unit, item, lazy).code] as const);
  return { code: unit.builder.local(objectLiteral(entries)), type: 'dictionary' };
}

function valueOf(unit: Unit, nodes: readonly Node[], isLazy: boolean): Value {
  const [node] = nodes;
  return isLazy && nodes.length === 1 && node!.kind === 'variable' && !node!.escape
    ? compilePath(unit, node!, true)
    : unit.value(nodes);
}

export function convert(unit: Unit, call: CallNode, name: string, value: Value): Value {
  const { builder } = unit;
  const definition = (call.target as Descriptor).arguments.get(name)!;
  const { type, oneOf } = definition;
  const converter = (given: unknown): unknown => convertArgument(given, definition, name, call.name);
  if (value.known) {
    try {
      return unit.known(converter(value.known.value));
    } catch {
      // As in Fluid, it is an error only if this place is rendered.
    }
  }
  if (!oneOf && (value.type === type || (type === 'mixed' && definition.default === undefined))) return value;
  const { code } = value;
  const fits = oneOf
    ? ''
    : type === 'string'
      ? `typeof ${code}==="string"`
      : type === 'collection' || type === 'list'
        ? `Array.isArray(${code})`
        : '';
  builder.at(call.offset);
  return { code: builder.local(`${fits && `${fits}?${code}:`}${builder.call(converter, code)}`) };
}
