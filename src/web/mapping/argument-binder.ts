import { andThen, attempt, forEachInTurn, isThenable, type MaybePromise } from '../../base/async/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import type { ArgumentRules, ValidationResult } from '../validation/index.ts';
import { mappingError } from './errors.ts';
import { allowFields, type FieldTree } from './form-fields.ts';
import { MappingConfiguration } from './mapping-configuration.ts';
import { failAsMissing, FAILED, MappingRun, MappingStep, type Convert } from './mapping-step.ts';

export interface BindingInput {
  readonly arguments: Readonly<Dictionary>;
  /** The fields of the form that was sent. */
  readonly trustedFields?: FieldTree | undefined;
  /** What the controller allows, with one property for each argument. */
  readonly configuration?: MappingConfiguration | undefined;
  /** The parsed body, for the argument that `@mapRequestBody` names. */
  readonly body?: unknown;
  /** Gets the arguments before the input changes a stored entity among them, and refuses that by throwing. */
  readonly beforeChanges?: ((values: readonly unknown[]) => MaybePromise<void>) | undefined;
}

export interface BoundArguments {
  /** In the order of the parameters. */
  readonly values: unknown[];
  /** Undefined unless there are errors. Paths start with the argument's name. */
  readonly results: ValidationResult | undefined;
}

export interface BoundParameter {
  readonly name: string;
  /** What the parameter gets when the request leaves it out. A required one has none. */
  readonly absent: { readonly value: null | undefined } | undefined;
  readonly isBody: boolean;
  readonly convert: Convert;
  readonly validate: ArgumentRules['validate'];
}

/** Maps and validates the arguments of one action. */
export class ArgumentBinder {
  constructor(
    private readonly parameters: readonly BoundParameter[],
    /** Keeps the changes to an entity from being saved. */
    private readonly discard: (entity: object) => void,
  ) {}

  bind(input: BindingInput): MaybePromise<BoundArguments> {
    const run = new MappingRun();
    if (input.beforeChanges) run.postponed = [];
    return attempt(
      () => this.#bindFrom([], input, configurationFor(input), run),
      (error) => {
        run.modified?.forEach(this.discard);
        throw error;
      },
    );
  }

  #bindFrom(
    values: unknown[],
    input: BindingInput,
    configuration: MappingConfiguration | undefined,
    run: MappingRun,
  ): MaybePromise<BoundArguments> {
    while (values.length < this.parameters.length) {
      const parameter = this.parameters[values.length]!;
      const value = bindOne(parameter, input, configuration, run);
      if (isThenable(value)) {
        return andThen(value, (bound) => this.#bindFrom([...values, bound], input, configuration, run));
      }
      values.push(value);
    }
    if (run.postponed === undefined) return this.#conclude(values, run);
    // With an argument missing there is nothing to judge, and the action will not run.
    const admitted = run.modified && !values.includes(FAILED) ? input.beforeChanges!(values) : undefined;
    const changed = andThen(admitted, () => forEachInTurn(run.postponed!, (work) => work()));
    return andThen(changed, () => this.#conclude(values, run));
  }

  #conclude(values: unknown[], run: MappingRun): BoundArguments {
    if (!run.results?.hasErrors()) return { values, results: undefined };
    run.modified?.forEach(this.discard);
    return { values, results: run.results };
  }
}

function configurationFor({ trustedFields, configuration }: BindingInput): MappingConfiguration | undefined {
  if (trustedFields === undefined) return configuration;
  const trusted = allowFields(trustedFields, new MappingConfiguration());
  return configuration ? MappingConfiguration.combine(trusted, configuration) : trusted;
}

function bindOne(
  { name, absent, isBody, convert, validate }: BoundParameter,
  input: BindingInput,
  configuration: MappingConfiguration | undefined,
  run: MappingRun,
): MaybePromise<unknown> {
  const named = Object.hasOwn(input.arguments, name) ? input.arguments[name] : undefined;
  const source = isBody ? (input.body ?? named) : named;
  if (source === undefined && absent) return absent.value;
  const step = new MappingStep(run, configuration?.lookUp(name), name);
  if (source === undefined) {
    // A browser sends nothing for a radio group or file field that was left empty.
    if (configuration?.decide(name) === 'map') return failAsMissing(source, step);
    throw mappingError('MAPPING_ARGUMENT_MISSING', `The argument "${name}" is missing.`);
  }
  const converted = step.convert(convert, source);
  if (validate === undefined) return converted;
  return andThen(converted, (value) => {
    if (value === FAILED) return value;
    const validated = run.nowOrLater(() => validate(value, step.result));
    return andThen(validated, () => value);
  });
}
