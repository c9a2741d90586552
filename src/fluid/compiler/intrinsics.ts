import { toBoolean } from '../../php/index.ts';
import type { IntrinsicName } from '../descriptor.ts';
import { fluidError } from '../errors.ts';
import type { CallNode } from '../parser/tree.ts';
import { renderCode, RenderSite, renderSlot } from '../runtime/rendering.ts';
import { compileArgument } from './arguments.ts';
import { compileAlias, compileBranches, compileFor, compileSwitch, ownCopyOf } from './control-flow.ts';
import { objectLiteral } from './expressions.ts';
import type { OutputTarget, Unit } from './unit.ts';

type Compile = (unit: Unit, call: CallNode, target: OutputTarget) => void;

const children: Compile = (unit, call, target) => unit.compile(call.children, target);
const nothing: Compile = (unit, _call, target) => unit.deliver(unit.known(''), target);

const misplacedCase: Compile = ({ builder }, call) => {
  const error = (): Error => fluidError('FLUID_SYNTAX', `${call.name} must stand directly inside f:switch.`);
  builder.at(call.offset);
  builder.add(`throw ${builder.call(error)}`);
};

/** How each ViewHelper that is not called is compiled. Sections, layouts and arguments are read elsewhere. */
export const INTRINSICS: Readonly<Record<IntrinsicName, Compile>> = {
  alias: compileAlias,
  argument: nothing,
  case: misplacedCase,
  children,
  comment: nothing,
  defaultCase: misplacedCase,
  else: children,
  for: compileFor,
  fragment: nothing,
  if: (unit, call, target) => compileBranches(unit, call, compileArgument(unit, call, 'condition'), target),
  inline(unit, call, target) {
    const { builder, locals, template } = unit;
    const code = compileArgument(unit, call, 'code').code;
    deliverAwaited(
      unit,
      call,
      builder.call(renderCode, locals.scope, code, builder.constant(template.namespaces)),
      target,
    );
  },
  layout: nothing,
  raw(unit, call, target) {
    if (call.arguments.has('value')) unit.deliver(compileArgument(unit, call, 'value'), target);
    else unit.compile(call.children, target);
  },
  render: compileRender,
  section: nothing,
  slot(unit, call, target) {
    deliverAwaited(
      unit,
      call,
      unit.builder.call(renderSlot, unit.locals.scope, compileArgument(unit, call, 'name').code),
      target,
    );
  },
  switch: compileSwitch,
  // oxlint-disable-next-line unicorn/no-thenable -- this table is never awaited
  then: children,
  variable(unit, call, target) {
    const [name, value] = [compileArgument(unit, call, 'name'), compileArgument(unit, call, 'value')];
    unit.builder.add(`${unit.locals.scope}.set(${name.code},${value.code})`);
    unit.deliver(unit.known(undefined), target);
  },
};

function deliverAwaited(unit: Unit, call: CallNode, code: string, target: OutputTarget): void {
  unit.builder.at(call.offset);
  const result = unit.builder.local(code);
  unit.builder.wait(result);
  unit.deliver({ code: result }, target);
}

function compileRender(unit: Unit, call: CallNode, target: OutputTarget): void {
  const { builder, locals } = unit;
  const argument = (name: string): string => compileArgument(unit, call, name).code;
  const [partial, section, isOptional] = [argument('partial'), argument('section'), argument('optional')];
  const values = call.arguments.has('arguments')
    ? ownCopyOf(unit, compileArgument(unit, call, 'arguments'))
    : builder.local(objectLiteral([]));
  let content: string | undefined;
  if (call.arguments.has('contentAs')) {
    const name = argument('contentAs');
    content = unit.value(call.children).code;
    builder.add(`if(${name})${values}={...${values},[${name}]:${content}}`);
  }
  const fallback = call.arguments.has('default') ? argument('default') : undefined;
  const site = builder.constant(new RenderSite(unit.template.namespaces));
  builder.at(call.offset);
  const local = builder.local(`${site}.render(${[locals.scope, partial, section, values, isOptional].join()})`);
  builder.wait(local);
  if (fallback !== undefined || call.children.length > 0) {
    builder.branch(`(${local}??"")===""`, () =>
      builder.branch(
        builder.call(toBoolean, fallback ?? 'undefined'),
        () => builder.add(`${local}=${fallback}`),
        () => (content === undefined ? unit.compile(call.children, { local }) : builder.add(`${local}=${content}`)),
      ),
    );
  }
  unit.deliver({ code: local }, target);
}
