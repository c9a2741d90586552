import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { MaybePromise } from '../../../base/async/index.ts';
import { isPlainObject } from '../../../base/values/index.ts';

type Outcome = StandardSchemaV1.Result<unknown>;

/** The ways of Zod and Valibot to stop early, for which Standard Schema has no word. */
interface StoppableSchema {
  safeParseAsync?(value: unknown, options: typeof ABORT_EARLY): Promise<ZodOutcome>;
  safeParse?(value: unknown, options: typeof ABORT_EARLY): ZodOutcome;
  '~run'?(dataset: { value: unknown }, options: typeof ABORT_EARLY): MaybePromise<Outcome>;
}

interface ZodOutcome {
  readonly data?: unknown;
  readonly error?: { readonly issues: readonly StandardSchemaV1.Issue[] };
}

const ABORT_EARLY = { abortEarly: true } as const;
const MANY_VALUES = 10_000;

/**
 * A schema collects all its issues before it tells any, and those of a large value can exhaust the memory.
 * @param mayStopEarly Whether the first issues of such a value are enough.
 */
export function outcomeOf(schema: StandardSchemaV1, value: unknown, mayStopEarly: boolean): MaybePromise<Outcome> {
  const { vendor } = schema['~standard'];
  const stoppable = schema as StoppableSchema;
  if (mayStopEarly && roomLeftBy(value, MANY_VALUES) < 0) {
    if (vendor === 'valibot' && stoppable['~run']) return stoppable['~run']({ value }, ABORT_EARLY);
    if (vendor === 'zod' && stoppable.safeParse && stoppable.safeParseAsync) return zodOutcomeOf(stoppable, value);
  }
  return schema['~standard'].validate(value);
}

async function zodOutcomeOf(schema: StoppableSchema, value: unknown): Promise<Outcome> {
  let outcome: ZodOutcome;
  try {
    outcome = schema.safeParse!(value, ABORT_EARLY);
  } catch {
    // The faster way throws if the schema waits for something.
    outcome = await schema.safeParseAsync!(value, ABORT_EARLY);
  }
  return outcome.error ? { issues: outcome.error.issues } : { value: outcome.data };
}

/** Negative if there are more values within this one than there is room for. */
function roomLeftBy(value: unknown, room: number): number {
  const pending = [value];
  while (pending.length > 0) {
    const next = pending.pop();
    const inner = Array.isArray(next) ? next : isPlainObject(next) ? Object.values(next) : [];
    if ((room -= inner.length) < 0) break;
    for (const item of inner) if (typeof item === 'object') pending.push(item);
  }
  return room;
}
