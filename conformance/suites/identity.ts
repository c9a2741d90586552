import type { Kernel } from '../../src/core/kernel/kernel.ts';
import { reflection } from '../../src/core/reflection/services.ts';
import { persistenceManager } from '../../src/data/persistence/services.ts';
import type { Dictionary } from '../../src/base/values/plain-data.ts';
import { runInExecution } from '../../src/base/execution/execution.ts';
import { EntityState } from '../../src/data/persistence/entity-state.ts';
import { withKernel } from '../application.ts';
import { isDeliberate, outcomeOf } from '../errors.ts';
import { httpRequestFor } from '../requests.ts';
import { asMap, parseInOrder, type Case, type CaseSource } from '../suite.ts';
import { match, resolve } from './routing.ts';

interface Change {
  readonly type?: string;
  readonly id: string;
  readonly properties?: Dictionary;
}

interface Step {
  readonly create?: Change;
  readonly update?: Change;
  readonly resolve?: Dictionary;
  readonly match?: string;
}

const MODELS = 'Acme\\Blog\\Domain\\Model';

const MODEL_FILES = {
  'Packages/Acme.Blog/Classes/Domain/Model/Category.ts': `import { entity } from 'millrace';
    @entity() export class Category { name = ''; }`,
  // An index of its own replaces the identity's, because cases give several posts one title.
  'Packages/Acme.Blog/Classes/Domain/Model/Post.ts': `import { column, entity, identity, type Integer } from 'millrace';
    import type { Category } from './Category.ts';
    @entity({ indexes: [{ properties: ['serial'], unique: true }] })
    export class Post {
      @identity() @column({ type: 'text' }) title = '';
      date: Date | null = null;
      number: Integer | null = null;
      category: Category | null = null;
      serial: string | null = null;
    }`,
};

export function run(testCase: Case, { line }: CaseSource): Promise<Dictionary> {
  const { steps } = parseInOrder<{ steps: readonly Step[] }>(line);
  const expected = (testCase.expect.results ?? []) as readonly Dictionary[];
  const work = async (kernel: Kernel): Promise<Dictionary> => {
    const results: Dictionary[] = [];
    for (const step of steps) {
      const result = await runInExecution(() => take(step, kernel, testCase.baseUri, expected[results.length]));
      if (result) results.push(result);
    }
    return { results };
  };
  return withKernel(testCase, work, MODEL_FILES);
}

async function take(
  step: Step,
  kernel: Kernel,
  baseUri: string | undefined,
  expected: Dictionary | undefined,
): Promise<Dictionary | void> {
  const change = step.create ?? step.update;
  if (change) return save(change, kernel);
  try {
    if (step.match !== undefined) return await match(kernel, httpRequestFor(step.match, baseUri));
    return await resolve(kernel, asMap(step.resolve), baseUri);
  } catch (error) {
    if (isDeliberate(error)) return outcomeOf(error, expected);
    throw error;
  }
}

async function save({ type, id, properties }: Change, kernel: Kernel): Promise<void> {
  const manager = persistenceManager(kernel);
  const find = (model: string, identifier: string): Promise<object | null> =>
    manager.findByIdentifier(`${MODELS}\\${model}`, identifier);
  const entity = (
    type
      ? Reflect.construct(reflection(kernel).classOf(type)!, [])
      : ((await find('Post', id)) ?? (await find('Category', id)))
  ) as Dictionary;
  manager.identifierOf(entity);
  EntityState.of(entity)!.identifier = id;
  Object.assign(entity, properties);
  const { date, category } = asMap(properties) as {
    date?: string | { $date: string };
    category?: { __identity: string };
  };
  if (date) entity.date = new Date(typeof date === 'string' ? date : date.$date);
  if (category) entity.category = await find('Category', category.__identity);
  manager.add(entity);
  await manager.persistAll();
}
