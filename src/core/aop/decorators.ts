import { annotate, type Class } from '../../base/values/index.ts';
import type { JoinPoint } from './join-point.ts';

export const ADVICE_KINDS = ['before', 'around', 'afterReturning', 'afterThrowing', 'after'] as const;

export type AdviceKind = (typeof ADVICE_KINDS)[number];

export interface PointcutOptions {
  readonly expression: string;
}

type Reachable = { readonly static: false; readonly private: false };

export type AdviceDecorator = (
  method: (joinPoint: JoinPoint<never>) => unknown,
  context: ClassMethodDecoratorContext & Reachable,
) => void;

export type AspectMemberDecorator = (
  member: unknown,
  context: (ClassMethodDecoratorContext | ClassFieldDecoratorContext) & Reachable,
) => void;

/** Marks a class that holds advice. It is a singleton, and is never advised itself. */
export function aspect(): (target: Class, context: ClassDecoratorContext) => void {
  return (_, context) => annotate(context, 'aspect');
}

/** Runs before the method, and may change its arguments or throw. */
export function before(expression: string): AdviceDecorator {
  return recorder('before', expression);
}

/** Runs in place of the method, which `joinPoint.proceed()` calls. */
export function around(expression: string): AdviceDecorator {
  return recorder('around', expression);
}

/** Runs once the method has returned, or its promise is fulfilled. */
export function afterReturning(expression: string): AdviceDecorator {
  return recorder('afterReturning', expression);
}

/** Runs once the method has thrown, or its promise is rejected. The error then goes on its way. */
export function afterThrowing(expression: string): AdviceDecorator {
  return recorder('afterThrowing', expression);
}

/** Runs once the method has ended, whichever way. */
export function after(expression: string): AdviceDecorator {
  return recorder('after', expression);
}

/** Names an expression, which others then use as `Acme\Blog\MyAspect->member`. */
export function pointcut(expression: string): AspectMemberDecorator {
  return recorder('pointcut', expression);
}

/** Adds this method or field of the aspect to each class that the expression matches. */
export function introduce(expression: string): AspectMemberDecorator {
  return recorder('introduce', expression);
}

/** Makes a decorator that `classAnnotatedWith(name)` and `methodAnnotatedWith(name)` find. */
export function defineAnnotation<Options extends object = Record<string, never>>(
  name: string,
): (options?: Options) => (target: unknown, context: ClassDecoratorContext | ClassMethodDecoratorContext) => void {
  return (options) => (_, context) => annotate(context, name, options);
}

function recorder(name: string, expression: string): (member: unknown, context: DecoratorContext) => void {
  return (_, context) => annotate(context, name, { expression } satisfies PointcutOptions);
}
