import { isDeepStrictEqual } from 'node:util';
import { andThen } from '../../../base/async/index.ts';
import type { Dictionary } from '../../../base/values/index.ts';
import type { Misfit, PersistenceManager, Property } from '../../../data/persistence/index.ts';
import { FAILED, type ConverterFactory, type MappingStep } from '../mapping-step.ts';

/** Notes an error at each field whose column cannot hold its value. What is stored already may stay. */
export function checkFit(property: Property, value: unknown, earlier: unknown, step: MappingStep): boolean {
  if (property.kind === 'embedded') {
    if (value === null || value === undefined) return true;
    const fits = (inner: Property): boolean =>
      checkFit(
        inner,
        (value as Dictionary)[inner.name],
        (earlier as Dictionary | undefined)?.[inner.name],
        step.child(inner.name),
      );
    return property.properties.map(fits).every(Boolean);
  }
  const misfit = property.kind === 'field' ? property.column.codec.misfitOf(value) : relationMisfit(property, value);
  if (misfit === undefined || value === undefined || isDeepStrictEqual(value, earlier)) return true;
  // A field of a value object that could not be mapped has its error.
  if (!step.result.hasErrors()) failAs(value === '' ? { kind: 'missing' } : misfit, step);
  return false;
}

/** A type that `Pick<Post, 'title'>` or the like has taken from an entity's field has the limits of its column. */
export function borrowedColumnConverters(persistence: PersistenceManager): ConverterFactory {
  return ({ origins, ...type }, converterFor) => {
    const fields = origins?.flatMap(({ objectName, property }) => {
      const found = persistence.entityType(objectName)?.properties.get(property);
      return found?.kind === 'field' ? found : [];
    });
    if (!fields?.length) return undefined;
    const convert = converterFor(type);
    const fits = (value: unknown, step: MappingStep): boolean =>
      value === FAILED || value === null || fields.every((field) => checkFit(field, value, undefined, step));
    return (source, step) => andThen(convert(source, step), (value) => (fits(value, step) ? value : FAILED));
  };
}

function relationMisfit({ storage }: Extract<Property, { kind: 'relation' }>, value: unknown): Misfit | undefined {
  return value === null && storage.kind === 'column' ? storage.column.codec.misfitOf(null) : undefined;
}

function failAs(misfit: Misfit, step: MappingStep): unknown {
  switch (misfit.kind) {
    case 'length':
      return step.fail(1238108069, misfit.maximum);
    case 'range':
      return step.fail(1221561046, misfit.minimum, misfit.maximum);
    case 'scale':
      return misfit.maximum === 0 ? step.fail(1332933658) : step.fail('tooManyPlaces', misfit.maximum);
    case 'digits':
      return step.fail('tooManyDigits', misfit.maximum);
    case 'notation':
      return step.fail('numberNotation');
    case 'characters':
      return step.fail('unstorableCharacter');
    case 'year':
      return step.fail(1325615630, '0001-01-01', '9999-12-31');
    case 'item':
      return step.fail('unstorableItem');
    case 'missing':
      return step.fail(1221560718);
  }
}
