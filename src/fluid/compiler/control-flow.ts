import { entriesOf, looseEquals, valuesOf, type FluidCollection } from '../../php/index.ts';
import { isIntrinsic, literal, type CallNode, type Node } from '../parser/tree.ts';
import { compileArgument } from './arguments.ts';
import { objectLiteral } from './expressions.ts';
import { areOrdinaryNames } from './locals.ts';
import type { OutputTarget, Unit, Value } from './unit.ts';

/** The `then` and `else` of any condition. With neither, and no content, the result is the verdict itself. */
export function compileBranches(unit: Unit, call: CallNode, verdict: Value, target: OutputTarget): void {
  const { arguments: given, children } = call;
  if (children.length === 0 && !given.has('then') && !given.has('else')) return unit.deliver(verdict, target);
  const elses = children.filter((child) => isIntrinsic(child, 'else'));
  const yes =
    given.get('then') ??
    children.find((child) => isIntrinsic(child, 'then'))?.children ??
    (elses.length > 0 ? [] : children);
  const otherwise = given.get('else') ?? elses.find((child) => !child.arguments.has('if'))?.children ?? [];
  const guarded = elses.filter((child) => child.arguments.has('if'));
  const test = (choice: CallNode): string => compileArgument(unit, choice, 'if').code;
  unit.builder.branch(
    verdict.code,
    () => unit.compile(yes, target),
    () => compileChoice(unit, guarded, test, otherwise, target),
    target.output,
  );
}

export function compileSwitch(unit: Unit, call: CallNode, target: OutputTarget): void {
  const subject = compileArgument(unit, call, 'expression').code;
  const cases = call.children.filter((child) => isIntrinsic(child, 'case'));
  const test = (choice: CallNode): string =>
    unit.builder.call(looseEquals, subject, compileArgument(unit, choice, 'value').code);
  compileChoice(
    unit,
    cases,
    test,
    call.children.findLast((child) => isIntrinsic(child, 'defaultCase'))?.children ?? [literal('')],
    target,
  );
}

/** The first choice whose test holds. A flag keeps the code flat, however many there are. */
function compileChoice(
  unit: Unit,
  choices: readonly CallNode[],
  test: (choice: CallNode) => string,
  otherwise: readonly Node[],
  target: OutputTarget,
): void {
  const { builder } = unit;
  if (choices.length === 0) return unit.compile(otherwise, target);
  const isOpen = builder.local('true');
  for (const choice of choices) {
    builder.branch(isOpen, () =>
      builder.branch(test(choice), () => {
        builder.add(`${isOpen}=false`);
        unit.compile(choice.children, target);
      }),
    );
  }
  builder.branch(isOpen, () => unit.compile(otherwise, target));
}

export function compileFor(unit: Unit, call: CallNode, target: OutputTarget): void {
  const { builder, locals } = unit;
  const [each, as, key, iteration, reverse] = ['each', 'as', 'key', 'iteration', 'reverse'].map((name) =>
    compileArgument(unit, call, name),
  ) as [Value, Value, Value, Value, Value];
  const isGiven = ({ known }: Value): boolean => !known || Boolean(known.value);
  const items = builder.local(`Array.isArray(${each.code})?${each.code}:${builder.call(itemsOf, each.code)}`);
  const [total, index] = [builder.local(`${items}.length`), builder.local('0')];
  const position = isGiven(reverse) ? `${reverse.code}?${total}-1-${index}:${index}` : index;
  const variables: [name: Value, code: string][] = [[as, `${items}[${position}]`]];
  if (isGiven(key))
    variables.push([key, `${builder.local(builder.call(keysOf, each.code))}?.[${position}]??(${position})`]);
  if (isGiven(iteration)) {
    const flags = `isFirst:${index}===0,isLast:${index}===${total}-1,isEven:${index}%2===1,isOdd:${index}%2===0`;
    variables.push([iteration, `{index:${index},cycle:${index}+1,total:${total},${flags}}`]);
  }
  const names = variables.map(([name]) => name.known?.value);
  const areStatic = areOrdinaryNames(names);
  const values = builder.local(objectLiteral(areStatic ? names.map((name) => [name, 'undefined']) : []));
  if (target.local) builder.add(`${target.local}=""`);
  locals.within(values, names, () =>
    builder.loop(`${index}<${total}`, `${index}++`, () => {
      for (const [name, code] of variables) {
        builder.add(
          areStatic
            ? `${values}[${name.code}]=${code}`
            : `if(${name.code})${locals.scope}.define(${name.code},${code})`,
        );
      }
      unit.compile(call.children, { output: target.output ?? target.local });
    }),
  );
}

function itemsOf(collection: FluidCollection | undefined): readonly unknown[] {
  return collection === undefined ? [] : valuesOf(collection);
}

/** Undefined where the keys are the positions. */
function keysOf(collection: FluidCollection | undefined): unknown[] | undefined {
  const hasKeys = collection !== undefined && (collection instanceof Map || !(Symbol.iterator in collection));
  return hasKeys ? entriesOf(collection).map(([key]) => key) : undefined;
}

export function compileAlias(unit: Unit, call: CallNode, target: OutputTarget): void {
  const map = compileArgument(unit, call, 'map');
  const [node] = call.arguments.get('map')!;
  const names = map.type === 'dictionary' && node?.kind === 'array' ? [...node.entries.keys()] : undefined;
  unit.locals.within(ownCopyOf(unit, map), names, () => unit.compile(call.children, target));
}

/** A local with an object that may be changed. */
export function ownCopyOf({ builder }: Unit, dictionary: Value): string {
  return dictionary.type === 'dictionary' ? dictionary.code : builder.local(`{...${dictionary.code}}`);
}
