// Does to the entities what the steps say, through the public API.
import assert from 'node:assert/strict';
import { Collection, PersistentResource, Ref } from '../../../src/index.ts';
import type { Random } from '../generated.ts';
import type { Step } from './changes.ts';
import type { Thing } from './model.ts';

export class Program {
  readonly log: string[] = [];
  readonly uploads = new Map<Thing, PersistentResource>();
  /** The last object seen for each. It is used only while the entity cannot be looked up. */
  readonly #objects = new Map<Thing, object>();

  constructor(
    private readonly random: Random,
    private readonly graph,
  ) {}

  beginExecution(): void {
    this.#objects.clear();
    this.log.push('--- execution');
  }

  classOf({ type }: Pick<Thing, 'type'>) {
    return type === 'Upload' ? PersistentResource : this.graph.classes[type];
  }

  /** Whether it has the object of an entity that has no row. */
  hasUnstored(thing: Thing): boolean {
    return this.#objects.has(thing) && this.graph.manager.isNew(this.#objects.get(thing));
  }

  async find(thing: Thing) {
    if (this.hasUnstored(thing)) return this.#objects.get(thing);
    const found = await this.graph.manager.findByIdentifier(this.classOf(thing), thing.id);
    assert.ok(found, `${thing.type} ${thing.id} is not found.`);
    this.#objects.set(thing, found);
    return found;
  }

  /** Reads what the steps need, and returns what takes them without waiting. */
  async prepare(steps: readonly Step[]): Promise<() => void> {
    const objects = new Map<Thing, object>();
    for (const step of steps) {
      if (step.does === 'create') this.#objects.set(step.thing, await this.#create(step.thing));
      for (const thing of 'member' in step ? [step.thing, step.member] : [step.thing]) {
        if (!objects.has(thing)) objects.set(thing, await this.find(thing));
      }
      const isLoading = step.does === 'load' || ('member' in step && this.random.chance(0.4));
      if (isLoading) await objects.get(step.thing)![step.field];
    }
    return () => steps.forEach((step) => this.#take(step, objects));
  }

  async #create(thing: Thing): Promise<object> {
    if (thing.type !== 'Upload') return Object.assign(new (this.classOf(thing))(), { id: thing.id });
    const resource = await this.graph.resources.importResourceFromContent(
      `${this.random.seed} ${thing.id}`,
      'scan.txt',
    );
    thing.id = this.graph.manager.identifierOf(resource);
    this.uploads.set(thing, resource);
    return resource;
  }

  #take(step: Step, objects: ReadonlyMap<Thing, object>): void {
    const { manager } = this.graph;
    const entity = objects.get(step.thing)!;
    const operand = 'member' in step ? step.member.id : 'value' in step ? step.value : '';
    this.log.push(`${step.does} ${step.thing.type} ${step.thing.id} ${'field' in step ? step.field : ''} ${operand}`);
    if ('member' in step) this.#relate(entity, step.field, objects.get(step.member)!, step.does === 'put');
    else if (step.does === 'set') entity[step.field] = step.value;
    else if (step.does === 'remove') manager.remove(entity);
    else if (step.does === 'add' || step.does === 'update') manager[manager.isNew(entity) ? 'add' : 'update'](entity);
  }

  /** Changes the field in place, or gives it a new value. */
  #relate(entity: object, field: string, member: object, isPut: boolean): void {
    const holder = entity[field];
    const isReplacing = this.random.chance(0.25);
    const changed = (members: object[]): object[] => [
      ...members.filter((one) => one !== member),
      ...(isPut ? [member] : []),
    ];
    if (holder instanceof Ref) {
      if (isReplacing) entity[field] = new Ref(isPut ? member : null);
      else holder.set(isPut ? member : null);
    } else if (holder instanceof Collection) {
      if (!isReplacing || !holder.isLoaded) holder[isPut ? 'add' : 'remove'](member);
      else if (this.random.chance(0.5)) holder.set(changed(holder.toArray()));
      else entity[field] = new Collection(entity, changed(holder.toArray()));
    } else if (!Array.isArray(holder)) entity[field] = isPut ? member : null;
    else if (isReplacing) entity[field] = changed(holder);
    else holder.splice(0, holder.length, ...changed(holder));
  }
}
