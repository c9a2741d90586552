import { toText } from '../../php/index.ts';
import { BRANCH_ARGUMENTS, checkArgumentNames, TAG_ARGUMENTS, type Descriptor } from '../descriptor.ts';
import { fluidError } from '../errors.ts';
import { isIntrinsic, literalOf, type CallNode, type Component } from '../parser/tree.ts';
import { Context } from '../runtime/context.ts';
import { isBooleanArgument } from '../runtime/declared-arguments.ts';
import { renderComponent } from '../runtime/rendering.ts';
import type { Body } from '../runtime/scope.ts';
import type { ViewHelperInstance } from '../view-helper.ts';
import { compileUnconverted, convert } from './arguments.ts';
import { compileCondition, objectLiteral } from './expressions.ts';
import type { Unit, Value } from './unit.ts';

type CalledHelper = Exclude<Descriptor, { kind: 'intrinsic' }>;

/** Calls the `render` method of a ViewHelper, or the `verdict` of a condition, and waits for the result. */
export function compileHelperCall(unit: Unit, call: CallNode, helper: CalledHelper): Value {
  const { builder, locals } = unit;
  const isCondition = helper.kind === 'condition';
  const values = new Map<string, string>();
  const unconverted = new Map<string, string>();
  const additional = new Map<string, string>();
  for (const name of new Set([...call.arguments.keys(), ...helper.arguments.keys()])) {
    if (isCondition && Object.hasOwn(BRANCH_ARGUMENTS, name)) continue;
    if (!helper.arguments.has(name)) additional.set(name, unit.value(call.arguments.get(name)!).code);
    else {
      const value = compileUnconverted(unit, call, name);
      unconverted.set(name, value.code);
      values.set(name, convert(unit, call, name, value).code);
    }
  }
  const args = objectLiteral(
    [...helper.arguments.keys()].flatMap((name) => (values.has(name) ? [[name, values.get(name)!] as const] : [])),
  );
  const attributes = helper.kind === 'tag' ? attributesOf(helper, values, unconverted, additional) : [];
  const context = [
    locals.scope,
    builder.constant(isCondition ? undefined : lazyBody(unit, call, helper)),
    additional.size > 0 ? objectLiteral(additional) : 'undefined',
    attributes.length > 0 ? `[${attributes.join()}]` : 'undefined',
  ];
  builder.at(call.offset);
  const method = `${instanceCode(unit, helper)}.${isCondition ? 'verdict' : 'render'}`;
  const result = builder.local(`${method}(${args},new ${builder.constant(Context)}(${context.join()}))`);
  builder.wait(result);
  return { code: result };
}

/** Content that is already compiled as an argument is compiled again only if the ViewHelper asks for it. */
function lazyBody(unit: Unit, { children }: CallNode, { contentArgument }: CalledHelper): Body | undefined {
  if (contentArgument === undefined || children.length === 0) return unit.body(children);
  let body: Body | undefined;
  return (scope) => (body ??= unit.body(children)!)(scope);
}

function instanceCode({ builder, host }: Unit, { implementation }: CalledHelper): string {
  if (typeof implementation !== 'function') return builder.constant(implementation);
  let instance: ViewHelperInstance | undefined;
  return builder.call(() => (instance ??= host.instanceOf(implementation)));
}

type Codes = ReadonlyMap<string, string>;

/** Code for the pairs of name and value, in the order in which Flow writes attributes. */
function attributesOf(helper: CalledHelper, values: Codes, unconverted: Codes, additional: Codes): string[] {
  const defined = [...helper.arguments]
    .filter(([, { attribute }]) => attribute)
    .map(([name]) => {
      // True and false say whether the attribute is there, even if it takes a text.
      const [given, value] = [unconverted.get(name)!, values.get(name)!];
      return [name, given === value ? value : `typeof ${given}==="boolean"?${given}:${value}`] as const;
    });
  return [...Object.keys(TAG_ARGUMENTS).map((name) => [name, values.get(name)!] as const), ...additional, ...defined]
    .filter(([, code]) => code !== 'undefined')
    .map(([name, code]) => `[${JSON.stringify(name)},${code}]`);
}

export function compileComponentCall(unit: Unit, call: CallNode, { file }: Component): Value {
  const { builder, locals } = unit;
  const declared = new Map(unit.host.argumentsOf(file).map((argument) => [argument.name, argument]));
  checkArgumentNames(call.name, new Set(call.arguments.keys()), { arguments: declared });
  const values = Array.from(call.arguments, ([name, nodes]) => {
    const value = isBooleanArgument(declared.get(name)!)
      ? compileCondition(unit, nodes, call.offset)
      : unit.value(nodes);
    return [name, value.code] as const;
  });
  const slots = builder.constant(slotsOf(unit, call));
  builder.at(call.offset);
  const result = builder.local(
    builder.call(renderComponent, locals.scope, builder.constant(file), objectLiteral(values), slots),
  );
  builder.wait(result);
  return { code: result, type: 'string' };
}

function slotsOf(unit: Unit, call: CallNode): Map<string, Body | undefined> {
  const fragments = call.children.filter((child) => isIntrinsic(child, 'fragment'));
  if (fragments.length === 0) return new Map([['default', unit.body(call.children)]]);
  const slots = new Map<string, Body>();
  for (const fragment of fragments) {
    const name = fragment.arguments.has('name') ? literalOf(fragment.arguments.get('name')) : 'default';
    if (name === undefined || slots.has(toText(name))) {
      const reason =
        name === undefined ? 'The name of a fragment cannot be a variable.' : `The fragment "${name}" is given twice.`;
      throw fluidError('FLUID_SYNTAX', reason, unit.template.locate(fragment.offset));
    }
    slots.set(toText(name), unit.body(fragment.children) ?? (() => ''));
  }
  return slots;
}
