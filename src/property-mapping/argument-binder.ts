import { andThen, attempt, forEachInTurn, type MaybePromise } from '../common/maybe-promise.ts';
import type { Dictionary } from '../common/plain-data.ts';
import type { ValidationResult } from '../validation/validation-result.ts';
import { mappingError } from './errors.ts';
import type { FormSignatures } from './form-signatures.ts';
import { MappingConfiguration } from './mapping-configuration.ts';
import { FAILED, MappingRun, MappingStep, type Convert } from './mapping-step.ts';

export interface BindingInput {
  readonly arguments: Readonly<Dictionary>;
  /** The request's `__trustedProperties`, as it arrived. */
  readonly trustedProperties?: unknown;
  /** What the controller allows, with one property for each argument. */
  readonly configuration?: MappingConfiguration | undefined;
  /** The parsed body, for the argument that `@mapRequestBody` names. */
  readonly body?: unknown;
}

export interface BoundArguments {
  /** In the order of the parameters. */
  readonly values: unknown[];
  /** Undefined unless there are errors. Paths start with the argument's name. */
  readonly results: ValidationResult | undefined;
}

export interface BoundParameter {
  readonly name: string;
  readonly optional: boolean;
  readonly isBody: boolean;
  readonly convert: Convert;
  /** Undefined when there is nothing to check. */
  readonly validate: ((value: unknown, run: MappingRun) => MaybePromise<void>) | undefined;
}

/** Maps and validates the arguments of one action. */
export class ArgumentBinder {
  constructor(
    private readonly parameters: readonly BoundParameter[],
    private readonly signatures: FormSignatures,
    /** Keeps the changes to an entity from being saved. */
    private readonly discard: (entity: object) => void,
  ) {}

  bind(input: BindingInput): MaybePromise<BoundArguments> {
    const configuration = this.#configurationFor(input);
    const run = new MappingRun();
    const values: unknown[] = [];
    const bindAll = (): MaybePromise<void> =>
      forEachInTurn(this.parameters, (parameter) => {
        const value = bindOne(
          parameter,
          input,
          new MappingStep(run, configuration?.lookUp(parameter.name), parameter.name),
        );
        return andThen(value, (bound) => values.push(bound));
      });
    const bound = attempt(bindAll, (error) => {
      run.modified?.forEach(this.discard);
      throw error;
    });
    return andThen(bound, () => {
      if (!run.results?.hasErrors()) return { values, results: undefined };
      run.modified?.forEach(this.discard);
      return { values, results: run.results };
    });
  }

  #configurationFor({ trustedProperties, configuration }: BindingInput): MappingConfiguration | undefined {
    if (trustedProperties === undefined) return configuration;
    const trusted = this.signatures.decodeTrustedProperties(trustedProperties);
    return configuration ? MappingConfiguration.combine(trusted, configuration) : trusted;
  }
}

function bindOne(parameter: BoundParameter, input: BindingInput, step: MappingStep): MaybePromise<unknown> {
  const { name, validate } = parameter;
  const named = Object.hasOwn(input.arguments, name) ? input.arguments[name] : undefined;
  const source = parameter.isBody ? (input.body ?? named) : named;
  if (source === undefined) {
    if (parameter.optional) return undefined;
    throw mappingError('MAPPING_ARGUMENT_MISSING', `The argument "${name}" is missing.`);
  }
  return andThen(parameter.convert(source, step), (value) => {
    if (value === FAILED) return undefined;
    return validate ? andThen(validate(value, step.run), () => value) : value;
  });
}
