import { contained, MillraceError, type Problem } from '../../../base/errors/index.ts';
import { andThen, type MaybePromise } from '../../../base/async/index.ts';
import { annotate, ownAnnotationsOf, type Class, type Dictionary } from '../../../base/values/index.ts';
import type { PartClasses } from '../../../core/kernel/index.ts';
import type { Reflection } from '../../../core/reflection/index.ts';
import type { ValidationError } from '../../validation/index.ts';
import { mappingError } from '../errors.ts';
import type { ConverterFactory } from '../mapping-step.ts';

/** A converter of the application's own. Its constructor can inject what it needs. */
export interface TypeConverter<T = unknown> {
  /** @param options What `setOptions` gave for this place. */
  convert(source: unknown, options: Readonly<Dictionary>): T | ValidationError | Promise<T | ValidationError>;
}

/** Makes a class the converter for another class, or for an interface by its object name. */
export function typeConverter(
  target: Class | string,
): (type: Class<TypeConverter>, context: ClassDecoratorContext) => void {
  return (_type, context) => annotate(context, 'typeConverter', target);
}

/** Of two converters for one type, the one from the package that loads later wins. */
export function applicationConverters(
  reflection: Reflection,
  create: (type: Class) => MaybePromise<unknown>,
): ConverterFactory {
  const converters = converterClassesOf(reflection);
  return (type) => {
    const name = type.kind === 'named' ? type.name : type.kind === 'date' ? 'Date' : '';
    const converterType = converters.get(name);
    if (converterType === undefined) return undefined;
    const target = reflection.classOf(name);
    return (source, step) => {
      if (target && source instanceof target) return source;
      return andThen(create(converterType) as MaybePromise<TypeConverter>, (converter) => {
        if (typeof converter.convert !== 'function') throw lacksConvert(reflection, converterType);
        return step.accept(converter.convert(source, step.configuration.options));
      });
    };
  };
}

/** By the name of the type that each converts. */
export function converterClassesOf(reflection: Reflection): Map<string, Class> {
  const converters = new Map<string, Class>();
  for (const type of reflection.classesAnnotatedWith('typeConverter')) {
    for (const { options: target } of ownAnnotationsOf<Class | string>(type, 'typeConverter')) {
      converters.set(typeof target === 'string' ? target : (reflection.nameOf(target) ?? target.name), type);
    }
  }
  return converters;
}

/** Such a converter fails only for the values that it should convert. */
export function converterProblems(reflection: Reflection, classes: PartClasses): Problem[] {
  const problemsOf = (type: Class): MillraceError[] => {
    const found = classes.find(reflection.nameOf(type)!);
    if (found === undefined || found instanceof MillraceError) return [];
    return found.lacks('convert') ? [lacksConvert(reflection, type)] : [];
  };
  return reflection.classesAnnotatedWith('typeConverter').flatMap(problemsOf).map(contained);
}

function lacksConvert(reflection: Reflection, type: Class): MillraceError {
  const { objectName, file, line } = reflection.factsOf(type)!;
  return mappingError('MAPPING_CONVERTER_INVALID', `${type.name} has no method "convert".`, {
    file,
    line,
    subject: { kind: 'class', name: objectName },
    hint: "Give it convert(source, options), which takes the place of Flow's convertFrom().",
  });
}
