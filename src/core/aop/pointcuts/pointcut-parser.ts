import { didYouMean, messageOf, type SourceLocation } from '../../../base/errors/index.ts';
import { canonicalObjectName, frameworkNameOf, lowerFirst } from '../../../base/values/index.ts';
import { regExpFromPcre } from '../../../php/index.ts';
import type { Visibility } from '../../reflection/index.ts';
import { readComparisons } from './comparison-parser.ts';
import type { AnnotationDesignator, MethodDesignator, PointcutNode } from './pointcut-tree.ts';
import { QUOTED, Scanner, unquote } from './scanner.ts';

const NAME = /[\p{L}\d_$\\]+/uy;
const OBJECT_NAME = /[\p{L}\d_$\\.:]+/uy;
const BACKSLASH_HINT = 'In a TypeScript string, write each backslash twice.';
const METHOD_HINT = 'Write method(Acme\\Blog\\Class->name()), where class and name are regular expressions.';
const MAX_TERMS = 1000;

const DESIGNATORS: Readonly<Record<string, (scanner: Scanner) => PointcutNode>> = {
  method: readMethod,
  class: (scanner) => ({ kind: 'class', pattern: classPattern(readBalanced(scanner), scanner) }),
  within: (scanner) => ({ kind: 'within', objectName: readObjectName(scanner) }),
  filter: (scanner) => ({ kind: 'filter', objectName: readObjectName(scanner) }),
  classAnnotatedWith: (scanner) => readAnnotation('classAnnotatedWith', scanner),
  methodAnnotatedWith: (scanner) => readAnnotation('methodAnnotatedWith', scanner),
  setting: readSetting,
  evaluate: (scanner) => ({ kind: 'evaluate', comparisons: readComparisons(scanner, false) }),
};

export function parsePointcut(expression: string, location: SourceLocation = {}): PointcutNode {
  const scanner = new Scanner(expression, location);
  const tree = readChain(scanner);
  scanner.expect(/$/y, '"&&" or "||"');
  return tree;
}

/** As in Flow, `&&` and `||` bind equally, from left to right. */
function readChain(scanner: Scanner): PointcutNode {
  let left = readTerm(scanner);
  for (let count = 1, operator; (operator = scanner.take(/&&|\|\|/y)); count++) {
    if (count === MAX_TERMS) throw scanner.fault(`It has more than ${MAX_TERMS} terms.`);
    left = { kind: operator === '&&' ? 'and' : 'or', left, right: readTerm(scanner) };
  }
  return left;
}

function readTerm(scanner: Scanner): PointcutNode {
  if (scanner.take(/!/y)) return { kind: 'not', operand: scanner.nested(() => readTerm(scanner)) };
  if (scanner.take(/\(/y)) {
    const group = scanner.nested(() => readChain(scanner));
    scanner.expect(/\)/y, '")"');
    return group;
  }
  const name = scanner.expect(NAME, 'a designator such as method(…)');
  if (scanner.take(/->/y)) {
    return {
      kind: 'reference',
      objectName: canonicalObjectName(name),
      member: scanner.expect(NAME, "a pointcut's name"),
    };
  }
  if (!Object.hasOwn(DESIGNATORS, name)) {
    const names = Object.keys(DESIGNATORS);
    throw scanner.fault(`"${name}" is no designator.`, didYouMean(name, names) ?? `They are ${names.join(', ')}.`);
  }
  scanner.expect(/\(/y, '"("');
  return DESIGNATORS[name]!(scanner);
}

function readMethod(scanner: Scanner): MethodDesignator {
  const visibility = scanner.take(/(?:public|protected|private)(?=\s)/y) as Visibility | undefined;
  if (scanner.take(/(?:public|protected|private)\s/y)) throw scanner.fault('A method has only one visibility.');
  const start = scanner.position;
  const groupStarts: number[] = [];
  const signature = readBalanced(scanner, groupStarts);
  const end = scanner.position;
  const arrow = signature.indexOf('->');
  if (arrow < 0) throw scanner.fault('"->" is missing between class and method.', METHOD_HINT);
  // The last group holds the conditions on arguments; those before it belong to the patterns.
  const conditionsStart = groupStarts.at(-1) ?? 0;
  if (!signature.endsWith(')') || conditionsStart <= start + arrow) {
    throw scanner.fault('The parentheses after the method are missing.', METHOD_HINT);
  }
  const name = scanner.text.slice(start + arrow + 2, conditionsStart - 1).trim();
  if (/(?:^|[(|])#/.test(name)) {
    throw scanner.fault(
      "A #private method can't be advised.",
      'Declare it with `private` instead.',
      'POINTCUT_PRIVATE',
    );
  }
  scanner.position = conditionsStart;
  const comparisons = readComparisons(scanner, true);
  scanner.position = end;
  const className = signature.slice(0, arrow).trim();
  const isFrameworkClass = /^[\w\\]+$/.test(className) && frameworkNameOf(className) !== undefined;
  return {
    kind: 'method',
    visibility,
    classPattern: classPattern(className, scanner),
    frameworkClass: isFrameworkClass ? canonicalObjectName(className) : undefined,
    spellsOutClasses: /^[\w\\()|]+$/.test(className),
    methodPattern: anchored(name, scanner),
    literalNames: literalNamesIn(name),
    comparisons,
  };
}

function literalNamesIn(pattern: string): string[] {
  const [, prefix, choices = '', suffix = ''] = /^(\w*)(?:\(([\w|]+)\)(\w*))?$/.exec(pattern) ?? [];
  return prefix === undefined ? [] : choices.split('|').map((choice) => prefix + choice + suffix);
}

/** Reads up to the parenthesis that closes the designator, and notes where the groups directly inside it start. */
function readBalanced(scanner: Scanner, groupStarts: number[] = []): string {
  const start = scanner.position;
  for (let depth = 1; depth > 0;) {
    const token = scanner.takeHere(QUOTED) ?? scanner.takeHere(/[^()'"]+|[^]/y);
    if (token === undefined) throw scanner.fault('A ")" is missing.');
    if (token === '(' && depth++ === 1) groupStarts.push(scanner.position);
    if (token === ')') depth--;
  }
  return scanner.text.slice(start, scanner.position - 1).trim();
}

/** In the pattern of a class, a backslash separates namespaces and escapes nothing. */
function classPattern(pattern: string, scanner: Scanner): RegExp {
  return anchored(pattern.replaceAll('\\', '\\\\'), scanner);
}

function anchored(pattern: string, scanner: Scanner): RegExp {
  if (pattern === '') throw scanner.fault('A pattern is empty.', METHOD_HINT);
  try {
    // Without a group around the pattern, as in Flow: `edit|updateAction` matches editAction.
    const [, modifiers, rest] = /^(?:\(\?(i)\))?([^]*)$/.exec(pattern)!;
    return regExpFromPcre(`/^${rest}$/D${modifiers ?? ''}`);
  } catch (error) {
    throw scanner.fault(messageOf(error));
  }
}

function readObjectName(scanner: Scanner): string {
  const name = scanner.expect(OBJECT_NAME, 'an object name', BACKSLASH_HINT);
  scanner.expect(/\)/y, '")"', 'This designator takes a name, not a pattern.');
  return canonicalObjectName(name);
}

/** `Neos\Flow\Annotations\Entity`, `Entity` and `entity` all stand for the decorator `entity`. */
function readAnnotation(kind: AnnotationDesignator['kind'], scanner: Scanner): AnnotationDesignator {
  const name = lowerFirst(scanner.expect(NAME, "a decorator's name").split('\\').at(-1)!);
  const comparisons = scanner.take(/\(/y) ? readComparisons(scanner, true) : [];
  scanner.expect(/\)/y, '")"');
  return { kind, name, comparisons };
}

function readSetting(scanner: Scanner): PointcutNode {
  const path = scanner.expect(/[^\s=()]+/y, "a setting's path");
  const quoted = scanner.take(/=/y) && scanner.expect(QUOTED, 'a quoted value');
  scanner.expect(/\)/y, '")"');
  return { kind: 'setting', path, value: quoted && unquote(quoted) };
}
