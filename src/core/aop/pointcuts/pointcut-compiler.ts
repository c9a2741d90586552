import {
  didYouMean,
  missing,
  type ErrorSubject,
  type MillraceError,
  type SourceLocation,
} from '../../../base/errors/index.ts';
import { lowerFirst, ownAnnotationsOf, type Annotation, type Class } from '../../../base/values/index.ts';
import type { PartClasses } from '../../kernel/index.ts';
import { findPart, type PartKind } from '../../configuration/index.ts';
import type { Reflection } from '../../reflection/index.ts';
import { AdvisableMethods, type AdvisableMethod } from '../advisable-methods.ts';
import type { PointcutOptions } from '../decorators.ts';
import { aopError } from '../errors.ts';
import { GLOBAL_OBJECTS, globalObjectOf } from '../global-objects.ts';
import { COMPARATORS } from './comparisons.ts';
import { conditionProperty, conditionValueAt } from './condition-values.ts';
import { both, either, negated, type Call, type Condition } from './match.ts';
import { argumentNamesIn } from './pointcut-gaps.ts';
import { parsePointcut } from './pointcut-parser.ts';
import type { AnnotationDesignator, Comparison, MethodDesignator, Operand, PointcutNode } from './pointcut-tree.ts';
import { Pointcut, type Matcher, type WrittenCondition } from './pointcut.ts';

/** A class that `filter(Acme\Blog\MyFilter)` names. It is asked at boot. */
export interface PointcutFilter {
  /** For an introduction, only the class is given. */
  matches(className: string, methodName?: string, declaringClassName?: string): boolean;
}

export interface PointcutEnvironment {
  readonly reflection: Reflection;
  readonly objects: {
    readonly partClasses: PartClasses;
    get(subject: Class | string): unknown;
    has(subject: Class | string): boolean;
    scopeOf(subject: Class | string): string;
  };
  setting(path: string): unknown;
}

/** One expression on its way from tree to matcher. */
interface Compilation {
  readonly expression: string;
  readonly location: SourceLocation;
  readonly literalNames: Set<string>;
  readonly conditions: WrittenCondition[];
  /** The named pointcuts that led here. */
  readonly references: readonly string[];
  readonly isNegated: boolean;
}

/** Turns expressions into pointcuts. Whatever an expression names is looked up at once. */
export class PointcutCompiler {
  readonly #universe: AdvisableMethods;

  constructor(private readonly environment: PointcutEnvironment) {
    this.#universe = new AdvisableMethods(environment.reflection);
  }

  compile(expression: string, location: SourceLocation = {}): Pointcut {
    const found = { literalNames: new Set<string>(), conditions: [] };
    const compilation = { expression, location, ...found, references: [], isNegated: false };
    const matcher = this.#matcherOf(parsePointcut(expression, location), compilation);
    return new Pointcut(expression, location, found.conditions, matcher, found.literalNames, this.#universe);
  }

  #matcherOf(node: PointcutNode, compilation: Compilation): Matcher {
    const { reflection, objects } = this.environment;
    switch (node.kind) {
      case 'and':
      case 'or': {
        const [left, right] = [this.#matcherOf(node.left, compilation), this.#matcherOf(node.right, compilation)];
        const [combine, decisive] = node.kind === 'and' ? [both, false] : [either, true];
        return (className, method) => {
          const first = left(className, method);
          return first === decisive ? first : combine(first, right(className, method));
        };
      }
      case 'not': {
        const operand = this.#matcherOf(node.operand, { ...compilation, isNegated: !compilation.isNegated });
        return (className, method) => negated(operand(className, method));
      }
      case 'class':
        return (className) => node.pattern.test(className);
      case 'method':
        return this.#methodMatcher(node, compilation);
      case 'within':
        if (!reflection.factsOf(node.objectName) && !node.objectName.startsWith('Millrace\\')) {
          const hint = this.#suggestClass(node.objectName);
          throw unknown(compilation, `the type ${node.objectName}`, missing('class', node.objectName), hint);
        }
        return (className) => reflection.isSubtypeOf(className, node.objectName);
      case 'classAnnotatedWith':
      case 'methodAnnotatedWith':
        return this.#annotationMatcher(node, compilation);
      case 'setting': {
        const value = this.environment.setting(node.path);
        if (value === undefined) throw unknown(compilation, `the setting ${node.path}`, missing('setting', node.path));
        return () => (typeof value === 'boolean' ? value : value === node.value);
      }
      case 'filter': {
        const kind = { noun: 'pointcut filter', methods: ['matches'], error: referenceErrorAt(compilation) };
        const reference = {
          name: node.objectName,
          label: `The pointcut "${compilation.expression}"`,
          origin: undefined,
        };
        const { objectName, verify } = findPart(objects.partClasses, kind, reference);
        const filter = verify<PointcutFilter>(objects.get(objectName));
        return (className, method) =>
          filter.matches(className, method?.facts.name, method && declaringClassOf(method)) === true;
      }
      case 'evaluate': {
        const condition = this.#conditionOf(node.comparisons, compilation);
        compilation.conditions.push({ comparisons: node.comparisons, concerns: () => true, spellsOut: () => false });
        return () => condition;
      }
      case 'reference':
        return this.#referenceMatcher(node.objectName, node.member, compilation);
    }
  }

  #methodMatcher(node: MethodDesignator, compilation: Compilation): Matcher {
    const { visibility, classPattern, frameworkClass, methodPattern, comparisons } = node;
    const { reflection } = this.environment;
    if (!compilation.isNegated) for (const name of node.literalNames) compilation.literalNames.add(name);
    const match = comparisons.length === 0 || this.#conditionOf(comparisons, compilation);
    const fits = (className: string, method?: AdvisableMethod): boolean => {
      const isInherited =
        frameworkClass && method?.isFromFramework && reflection.isSubtypeOf(className, frameworkClass);
      if (!isInherited && !classPattern.test(className)) return false;
      const { name, visibility: actual } = method?.facts ?? {};
      return name === undefined || ((visibility ?? actual) === actual && methodPattern.test(name));
    };
    compilation.conditions.push({
      comparisons,
      concerns: (method) => [method.className, ...method.inheritedFrom].some((name) => fits(name, method)),
      spellsOut: ({ facts }) => node.spellsOutClasses && node.literalNames.includes(facts.name),
    });
    const argumentNames = argumentNamesIn(comparisons);
    return (className, method) => {
      if (!fits(className, method)) return false;
      if (method === undefined) return true;
      return argumentNames.every((wanted) => method.facts.parameters.some(({ name }) => name === wanted)) && match;
    };
  }

  #annotationMatcher({ kind, name, comparisons }: AnnotationDesignator, compilation: Compilation): Matcher {
    const condition = this.#conditionOf(comparisons, compilation);
    const isWanted = (annotation: Annotation): boolean =>
      lowerFirst(annotation.name) === name &&
      condition({ target: undefined, getArgument: (option) => conditionProperty(annotation.options, option) });
    const { reflection } = this.environment;
    const target = kind === 'classAnnotatedWith' ? 'class' : 'method';
    return (className, method) => {
      const member = target === 'method' ? method?.facts.name : undefined;
      const type = member ? method!.declaringType : reflection.classOf(className);
      return (type ? ownAnnotationsOf(type) : []).some(
        (each) => each.target === target && (!member || each.member === member) && isWanted(each),
      );
    };
  }

  #referenceMatcher(objectName: string, member: string, compilation: Compilation): Matcher {
    const name = `${objectName}->${member}`;
    const type = this.environment.reflection.classOf(objectName);
    const named = type ? ownAnnotationsOf<PointcutOptions>(type, 'pointcut') : [];
    const expression = named.find((annotation) => annotation.member === member)?.options.expression;
    if (expression === undefined) {
      const hint = type
        ? didYouMean(
            member,
            named.map((each) => each.member!),
          )
        : this.#suggestClass(objectName);
      const subject = type ? missing('pointcut', name) : missing('class', objectName);
      throw unknown(compilation, `the pointcut ${name}`, subject, hint);
    }
    const references = [...compilation.references, name];
    if (compilation.references.includes(name)) {
      const reason = `Pointcuts refer to each other in a circle: ${references.join(' → ')}.`;
      throw aopError('POINTCUT_REFERENCE', reason, compilation.location);
    }
    const location = locationOfMember(this.environment.reflection, objectName, member);
    return this.#matcherOf(parsePointcut(expression, location), { ...compilation, expression, location, references });
  }

  #conditionOf(comparisons: readonly Comparison[], compilation: Compilation): Condition {
    const conditions = comparisons.map(({ left, operator, right }): Condition => {
      const [readLeft, readRight] = [this.#readerOf(left, compilation), this.#readerOf(right, compilation)];
      const compare = COMPARATORS[operator];
      return (call) => compare(readLeft(call), readRight(call));
    });
    let isEvaluating = false;
    return (call) => {
      // A getter that the condition reads may be matched by the same pointcut.
      if (isEvaluating) return false;
      isEvaluating = true;
      try {
        return conditions.every((condition) => condition(call));
      } finally {
        isEvaluating = false;
      }
    };
  }

  #readerOf(operand: Operand, compilation: Compilation): (call: Call) => unknown {
    switch (operand.kind) {
      case 'literal':
        return () => operand.value;
      case 'list': {
        const readers = operand.items.map((item) => this.#readerOf(item, compilation));
        return (call) => readers.map((read) => read(call));
      }
      case 'this':
        return (call) => conditionValueAt(call.target, operand.path, call.readProperty);
      case 'named':
        return (call) => conditionValueAt(call.getArgument(operand.name), operand.path, call.readProperty);
      case 'global': {
        const globalObject = globalObjectOf(this.environment, operand.name, referenceErrorAt(compilation));
        if (globalObject) return (call) => conditionValueAt(globalObject.get(), operand.path, call.readProperty);
        const hint = `Give its object name in the setting ${GLOBAL_OBJECTS}.`;
        const subject = missing('setting', `${GLOBAL_OBJECTS}.${operand.name}`);
        throw unknown(compilation, `the object current.${operand.name}`, subject, hint);
      }
    }
  }

  #suggestClass(name: string): string | undefined {
    if (!name.includes('\\')) return 'Use the whole object name. In a TypeScript string, write each backslash twice.';
    return didYouMean(
      name,
      this.environment.reflection.all.map(({ objectName }) => objectName),
    );
  }
}

export function locationOfMember(reflection: Reflection, objectName: string, member: string): SourceLocation {
  for (const { file, methods, fields } of reflection.ancestryOf(objectName)) {
    const line = [...methods, ...fields].find(({ name }) => name === member)?.line;
    if (line !== undefined) return { file, line };
  }
  return { file: reflection.factsOf(objectName)?.file };
}

function declaringClassOf({ className, inheritedFrom }: AdvisableMethod): string {
  return inheritedFrom.at(-1) ?? className;
}

function referenceErrorAt({ location }: Compilation): PartKind['error'] {
  return (reason, details) => aopError('POINTCUT_REFERENCE', reason, { ...details, ...location });
}

function unknown(
  { expression, location }: Compilation,
  what: string,
  subject: ErrorSubject,
  hint?: string,
): MillraceError {
  const reason = `The pointcut "${expression}" names ${what}, which does not exist.`;
  return aopError('POINTCUT_REFERENCE', reason, { ...location, subject, hint });
}
