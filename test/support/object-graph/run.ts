// One run: a few executions of changes, commits, transactions and loops, checked against the model after each commit.
import assert from 'node:assert/strict';
import { AsyncResource } from 'node:async_hooks';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Random } from '../generated.ts';
import { fieldAt, randomChange } from './changes.ts';
import { FACTS, Model, type Thing } from './model.ts';
import { Program } from './program.ts';
import { KINDS, ROOTS } from './schema.ts';

const declined = new Error('Declined');

export class Run {
  #model = new Model();
  readonly #program: Program;
  /** Added beside the running transactions, and so not theirs to undo. */
  readonly #beside: Thing[] = [];

  constructor(
    private readonly random: Random,
    private readonly graph,
  ) {
    this.#program = new Program(random, graph);
  }

  async run(): Promise<void> {
    try {
      await this.#execute(async () => {
        for (let count = 0; count < 4; count++) await this.#change(['addRoot']);
        for (let count = 0; count < 8; count++) await this.#change(['addPart', 'addPart', 'link']);
      });
      for (let count = 0; count < 2; count++) await this.#execute(() => this.#work(0, this.random.integer(3, 10)));
      await this.#checkFiles();
      await this.#execute(() => this.#removeAll());
      await this.#checkFiles();
    } catch (cause) {
      throw new Error(`It went wrong after:\n${this.#program.log.join('\n')}`, { cause });
    }
  }

  async #execute(work: () => Promise<void>): Promise<void> {
    this.#program.beginExecution();
    await this.graph.application.run(work);
    this.#model.commit();
    this.#model.graves = [];
    await this.#checkRows();
  }

  async #work(depth: number, length: number): Promise<void> {
    for (let count = 0; count < length; count++) {
      const dice = this.random.integer(1, 100);
      if (dice <= 70) await this.#change();
      else if (dice <= 82) await this.#commit();
      else if (dice <= 88) await this.#changeDuringCommit();
      else if (dice <= 97 && depth < 2) await this.#transactions(depth);
      else if (depth === 0) await this.#iterate();
    }
  }

  async #change(names?: string[]): Promise<void> {
    this.#model.graves = this.#model.graves.filter(({ part }) => this.#program.hasUnstored(part));
    const [model, steps] = randomChange(this.random, this.#model, names);
    this.#model = model;
    (await this.#program.prepare(steps))();
  }

  async #commit(): Promise<void> {
    if (this.random.chance(0.5)) await this.#change(['inherit']);
    const mayReturn = [...this.#model.doomed()].filter(({ type }) => type === 'Chapter');
    for (const part of mayReturn) if (!this.#model.unreachable.has(part)) await this.#program.find(part);
    this.#program.log.push('persistAll');
    await this.graph.manager.persistAll();
    this.#model.commit();
    await this.#checkRows();
    await this.#checkRelations();
  }

  /** Makes a change when the commit has sent its first write. */
  async #changeDuringCommit(): Promise<void> {
    const touched = new Map(this.#model.touched);
    // The change is prepared before the commit, when these cannot be looked up yet.
    const unreachable = new Set(this.#model.unreachable);
    const graves = this.#model.graves;
    this.#model.commit();
    const committed = Object.assign(this.#model.copy(), { touched, unreachable, graves: [] });
    const names = ['link', 'link', 'cut', 'cut', 'relabel', 'remove'];
    const [model, steps] = randomChange(this.random, committed, names);
    let change: (() => void) | undefined = await this.#program.prepare(steps);
    const changeOnce = AsyncResource.bind((event?) => {
      if (event?.sql.startsWith('SELECT')) return;
      change?.();
      change = undefined;
    });
    this.#program.log.push('persistAll, during which:');
    subscribe('millrace:query', changeOnce);
    await this.graph.manager.persistAll().finally(() => unsubscribe('millrace:query', changeOnce));
    changeOnce();
    await this.#checkRows();
    this.#model = Object.assign(model, { graves, unreachable: new Set() });
  }

  /** One, or two side by side. */
  async #transactions(depth: number): Promise<void> {
    const outside = AsyncResource.bind((action: () => void) => action());
    const failing = Array.from({ length: this.random.integer(1, 2) }, () => this.random.chance(0.6));
    const outcomes = await Promise.allSettled(
      failing.map((fails) => this.graph.manager.transaction(() => this.#transact(depth, fails, outside))),
    );
    for (const outcome of outcomes)
      if (outcome.status === 'rejected' && outcome.reason !== declined) throw outcome.reason;
    assert.deepEqual(
      outcomes.map(({ status }) => status === 'rejected'),
      failing,
    );
    if (!failing.at(-1)) await this.#checkRows();
  }

  async #transact(depth: number, fails: boolean, outside: (action: () => void) => void): Promise<void> {
    const before = this.#model.copy();
    this.#program.log.push('transaction {');
    await this.#work(depth + 1, this.random.integer(1, 5));
    const addsBeside = depth === 0 && this.random.chance(0.3);
    const thing = { type: 'Company', id: `beside${this.#beside.length}` };
    if (addsBeside) {
      this.#beside.push(thing);
      const steps = (['create', 'add'] as const).map((does) => ({ does, thing }));
      outside(await this.#program.prepare(steps));
      for (const model of [before, this.#model]) {
        model.things.set(thing, { hits: 0 });
        model.unstored.add(thing);
      }
    }
    this.#program.log.push(fails ? '} fails' : '}');
    if (!fails) return this.#model.commit();
    this.#model = Object.assign(before, { graves: [] });
    if (this.random.chance(0.5)) throw declined;
    this.graph.refusal = declined;
    await this.graph.manager.persistAll().finally(() => (this.graph.refusal = undefined));
    throw declined;
  }

  async #iterate(): Promise<void> {
    await this.#commit();
    const type = this.random.pick(['Shelf', 'Book', 'Chapter', 'Person']);
    const things = this.#model.living([type]);
    const seen = new Map<string, object>();
    this.#program.log.push(`for await ${type}`);
    const query = this.graph.manager.createQuery(this.#program.classOf({ type }));
    for await (const entity of query.setOrderings({ id: 'ASC' }).execute()) {
      const thing = things.find(({ id }) => id === entity.id)!;
      const fields = this.#model.things.get(thing)!;
      this.#model.things.set(thing, { ...fields, hits: fields.hits + 1 });
      entity.hits++;
      this.graph.manager.update(entity);
      seen.set(entity.id, entity);
      if (this.random.chance(0.3)) await this.#commit();
    }
    for (const thing of things)
      assert.ok(seen.get(thing.id) === (await this.#program.find(thing)), 'A row is two objects.');
  }

  async #removeAll(): Promise<void> {
    const model = this.#model;
    const remove = async (things: Thing[]): Promise<void> => {
      (await this.#program.prepare(things.map((thing) => ({ does: 'remove', thing }))))();
      for (const thing of things) model.removed.add(thing);
    };
    await remove(this.random.shuffled(model.living(ROOTS)));
    const doomed = model.doomed();
    await remove([...model.things.keys()].filter((thing) => !doomed.has(thing)));
  }

  async #checkRows(): Promise<void> {
    const rows = await this.graph.database.query(FACTS);
    const facts = rows.map(({ fact, subject, content }) => `${fact} ${subject} ${content}`);
    const expected = this.#model.facts();
    const missing = expected.filter((fact) => !facts.includes(fact));
    const surplus = facts.filter((fact) => !expected.includes(fact));
    assert.deepEqual({ missing, surplus }, { missing: [], surplus: [] });
  }

  /** After a commit, both sides of a relation show what is stored. */
  async #checkRelations(): Promise<void> {
    for (let count = 0; count < 4; count++) {
      const kind = this.random.pick(KINDS);
      const [side, other] =
        kind.inverse && this.random.chance(0.6) ? (['to', 'from'] as const) : (['from', 'to'] as const);
      const thing = this.random.pick(this.#model.living(kind[side]));
      if (thing === undefined) continue;
      const { field } = fieldAt({ kind, from: thing, to: thing }, side);
      this.#program.log.push(`read ${thing.type} ${thing.id} ${field}`);
      const members = [(await (await this.#program.find(thing))[field]) ?? []].flat();
      const expected = this.#model.links.filter((link) => link.kind === kind && link[side] === thing);
      const identifiers = members.map((member) => this.graph.manager.identifierOf(member));
      assert.deepEqual(identifiers.sort(), expected.map((link) => link[other].id).sort());
      for (const link of expected)
        assert.ok(members.includes(await this.#program.find(link[other])), 'A row is two objects.');
    }
  }

  /** The file of an upload that was never written stays until its claim runs out. */
  async #checkFiles(): Promise<void> {
    for (const [thing, resource] of this.#program.uploads) {
      if (!this.graph.written.has(resource)) continue;
      const stream = await this.graph.resources.getStreamByResource(resource).catch(() => undefined);
      stream?.destroy();
      assert.equal(stream !== undefined, this.#model.things.has(thing), `The file of ${thing.id}`);
    }
  }
}
