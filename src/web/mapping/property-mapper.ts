import type { Class } from '../../base/values/index.ts';
import { describeType, membersOf, type TypeFact } from '../../core/reflection/index.ts';
import { dateConverterFor } from './converters/date-converter.ts';
import { listConverterFor } from './converters/list-converters.ts';
import { simpleConverterFor } from './converters/simple-converters.ts';
import { unionConverterFor } from './converters/union-converter.ts';
import { mappingError } from './errors.ts';
import type { MappingConfiguration } from './mapping-configuration.ts';
import { MappingRun, MappingStep, subjectAt, type Convert, type ConverterFactory } from './mapping-step.ts';

/** Turns input from outside into values of declared types. */
export class PropertyMapper {
  readonly #factories: readonly ConverterFactory[];
  readonly #converters = new WeakMap<TypeFact, Convert>();

  /** @internal */
  constructor(
    factories: readonly ConverterFactory[],
    private readonly typeOf: (target: Class) => TypeFact,
  ) {
    this.#factories = [...factories, simpleConverterFor, dateConverterFor, listConverterFor, unionConverterFor];
  }

  /** Maps input to an instance of a class, without validating it. Input that doesn't fit is an error of status 400. */
  async convert<T extends object>(source: unknown, target: Class<T>, configuration?: MappingConfiguration): Promise<T> {
    return (await this.convertTo(source, this.typeOf(target), '', configuration)) as T;
  }

  /** @internal Like `convert`, for any type. `name` is what messages call the value. */
  async convertTo(source: unknown, type: TypeFact, name = '', configuration?: MappingConfiguration): Promise<unknown> {
    const run = new MappingRun();
    const value = await new MappingStep(run, configuration, name).convert(this.converterFor(type), source);
    if (!run.results?.hasErrors()) return value;
    const problems = Object.entries(run.results.flattenedErrors).map(
      ([path, errors]) => `${subjectAt(path)} is not valid. ${errors.join(' ')}`,
    );
    throw mappingError('MAPPING_INPUT_INVALID', problems.join('\n'));
  }

  /** @internal */
  readonly converterFor = (type: TypeFact): Convert => {
    let convert = this.#converters.get(type);
    if (convert === undefined) this.#converters.set(type, (convert = this.#compile(type)));
    return convert;
  };

  /** @internal Whether no converter knows the type, or a part of a union, as with one that is computed. */
  isOpaque(type: TypeFact): boolean {
    const present = membersOf(type).filter(({ kind }) => kind !== 'null' && kind !== 'undefined');
    return present.some((member) => member.kind === 'unknown' || this.#find(member) === undefined);
  }

  #find(type: TypeFact): Convert | undefined {
    for (const factory of this.#factories) {
      const convert = factory(type, this.converterFor);
      if (convert) return convert;
    }
    return undefined;
  }

  #compile(type: TypeFact): Convert {
    const convert = this.#find(type);
    if (convert) return convert;
    const name = describeType(type);
    return (_source, step) => {
      throw mappingError('MAPPING_TYPE_UNSUPPORTED', `${step.subject} has the type ${name}, which has no converter.`, {
        hint: 'Check the import of the type. Else declare another, write a class with @typeConverter() for this one, or @validate it with a schema.',
      });
    };
  }
}
