import { describeValue, isCollection, type FluidCollection } from '../../../php/index.ts';
import { fluidError, settle } from '../../../fluid/index.ts';

export const OBJECTS_ARGUMENT = {
  type: 'mixed',
  required: true,
  lazy: true,
  description: 'A query result that has not been awaited, or any collection.',
} as const;

/** For objects that the database cannot narrow. */
export async function loadObjects(objects: unknown): Promise<FluidCollection> {
  const loaded = (await settle(objects)) ?? [];
  if (isCollection(loaded)) return loaded;
  const reason = `The objects of a widget must be a query result or a collection, but are ${describeValue(loaded)}.`;
  throw fluidError('FLUID_INVALID_ARGUMENT', reason);
}
