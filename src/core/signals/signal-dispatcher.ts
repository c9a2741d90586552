import { didYouMean } from '../../base/errors/index.ts';
import { andThen, forEachInTurn, isThenable, type MaybePromise } from '../../base/async/index.ts';
import { annotationsOf, canonicalObjectName, ownAnnotationsOf, type Class } from '../../base/values/index.ts';
import type { Container } from '../kernel/index.ts';
import { returnsPromise, type PrototypePatches, type Reflection } from '../reflection/index.ts';
import { signalsError } from './errors.ts';
import { signalNameOf } from './signal.ts';

type Slot<Values extends unknown[]> = (...values: Values) => unknown;

/** The signals of a class, by the names of their methods and by their own. */
type Signals<Sender> = {
  [Name in keyof Sender & string as Sender[Name] extends Slot<never> ? SignalName<Name> : never]: Sender[Name];
};
type SignalName<Method> = Method | (Method extends `emit${infer Name}` ? Uncapitalize<Name> : never);
type ValuesOf<Method> = Method extends Slot<infer Values> ? Values : never;
type SlotName<Receiver, Values extends unknown[]> = {
  [Name in keyof Receiver & string]: Receiver[Name] extends Slot<Values> ? Name : never;
}[keyof Receiver & string];

interface Connection {
  readonly sender: Class | string;
  readonly label: string;
  readonly call: Slot<unknown[]>;
}

export interface SignalListing {
  readonly sender: string;
  readonly signal: string;
  readonly slots: readonly string[];
}

/** Connects signals to slots. Slots run one after another, in the order in which they were connected. */
export class SignalDispatcher {
  readonly #reflection: Reflection;
  readonly #objects: Container;
  readonly #connections = new Map<string, Connection[]>();
  readonly #frameworkSignals = new Map<string, readonly string[]>();

  /** @internal */
  constructor(reflection: Reflection, objects: Container) {
    this.#reflection = reflection;
    this.#objects = objects;
  }

  /** Calls a function with the signal's arguments. */
  connect<Sender, Name extends keyof Signals<Sender>>(
    sender: Class<Sender>,
    signal: Name,
    slot: Slot<ValuesOf<Signals<Sender>[Name]>>,
  ): void;
  /** Calls a method of the object that the object manager gives for the class. */
  connect<Sender, Name extends keyof Signals<Sender>, Receiver>(
    sender: Class<Sender>,
    signal: Name,
    receiver: Class<Receiver>,
    method: SlotName<Receiver, ValuesOf<Signals<Sender>[Name]>>,
  ): void;
  /** By object name: for the framework's signals, and for those whose method is not public. */
  connect(sender: string, signal: string, slot: Slot<never>): void;
  connect(sender: string, signal: string, receiver: Class | string, method: string): void;
  connect(subject: Class | string, name: string, receiver: unknown, method?: string): void {
    const senderName = this.#nameOf(subject);
    const sender = this.#reflection.classOf(senderName) ?? senderName;
    const signal = signalNameOf(name);
    const known = this.#signalsOf(sender);
    if (!known.includes(signal)) {
      throw signalsError('SIGNAL_UNKNOWN', `${senderName} has no signal "${name}".`, {
        hint:
          didYouMean(signal, known) ?? 'A signal is a method with @signal(). `millrace signal:list` shows them all.',
      });
    }
    const slot = method === undefined ? functionSlot(receiver) : this.#methodSlot(receiver as Class | string, method);
    this.#connections.set(signal, [...(this.#connections.get(signal) ?? []), { sender, ...slot }]);
  }

  /** @internal Declares a signal of the framework and returns the function that emits it. */
  declare<Values extends unknown[]>(sender: string, signal: string): (...values: Values) => MaybePromise<void> {
    this.#frameworkSignals.set(sender, [...this.#signalsOf(sender), signal]);
    return (...values) => this.#dispatch(sender, signal, values);
  }

  /** @internal Makes the `@signal()` methods emit. `report` gets the late failures that their callers can't wait for. */
  install(patches: PrototypePatches, report: (error: unknown) => void): void {
    for (const [type, objectName] of this.#senders()) {
      for (const { member } of this.#ownSignalsOf(type)) {
        const body = patches.methodOf(type, member!)!;
        const isAwaited = returnsPromise(this.#reflection.methodOf(objectName, member!));
        const signal = signalNameOf(member!);
        const dispatch = this.#dispatch.bind(this);
        patches.replaceMethod(type, member!, function (...values) {
          const done = andThen(body.apply(this, values), () => dispatch(this, signal, values));
          if (isAwaited) return Promise.resolve(done);
          return isThenable(done) ? void done.catch(report) : undefined;
        });
      }
    }
  }

  /** @internal Every signal with its slots. */
  list(): SignalListing[] {
    const senders = [...this.#frameworkSignals.keys(), ...this.#senders().map(([type]) => type)];
    return senders.flatMap((sender) =>
      this.#signalsOf(sender).flatMap((signal) => {
        const slots = (this.#connections.get(signal) ?? []).filter((each) => each.sender === sender);
        const isInherited =
          typeof sender !== 'string' &&
          !this.#ownSignalsOf(sender).some(({ member }) => signalNameOf(member!) === signal);
        if (isInherited && slots.length === 0) return [];
        return [{ sender: this.#nameOf(sender), signal, slots: slots.map(({ label }) => label) }];
      }),
    );
  }

  #dispatch(emitter: object | string, signal: string, values: unknown[]): MaybePromise<void> {
    const connections = this.#connections.get(signal);
    if (connections === undefined) return;
    return forEachInTurn(connections, ({ sender, call }) =>
      (typeof sender === 'string' ? emitter === sender : emitter instanceof sender) ? call(...values) : undefined,
    );
  }

  #methodSlot(receiver: Class | string, method: string): Omit<Connection, 'sender'> {
    const label = `${this.#nameOf(receiver)}->${method}()`;
    const type = this.#objects.classOf(receiver);
    const isField = type && this.#reflection.fieldsOf(type).some(({ name }) => name === method);
    if (!this.#objects.has(receiver) || (type && !isField && !(method in type.prototype))) {
      throw signalsError('SIGNAL_INVALID', `There is no slot ${label}.`, {
        hint: 'A slot is a function, or a method of a class that is exported under Classes/.',
      });
    }
    const call: Slot<unknown[]> = (...values) =>
      andThen(this.#objects.getAsync(receiver), (object) =>
        (object as Record<string, Slot<unknown[]>>)[method]!(...values),
      );
    return { label, call };
  }

  #senders(): [Class, string][] {
    return this.#reflection.all.flatMap(({ objectName }): [Class, string][] => {
      const type = this.#reflection.classOf(objectName);
      return type && annotationsOf(type, 'signal').length > 0 ? [[type, objectName]] : [];
    });
  }

  /** A class also answers for the ancestors that no file exports. */
  #ownSignalsOf(type: Class): { member: string | undefined }[] {
    const parent = Object.getPrototypeOf(type) as Class;
    const isHidden = parent !== Function.prototype && this.#reflection.nameOf(parent) === undefined;
    const signals = [...(isHidden ? this.#ownSignalsOf(parent) : []), ...ownAnnotationsOf(type, 'signal')];
    return [...new Map(signals.map((each) => [each.member, each])).values()];
  }

  #signalsOf(sender: Class | string): readonly string[] {
    if (typeof sender === 'string') return this.#frameworkSignals.get(sender) ?? [];
    return [...new Set(annotationsOf(sender, 'signal').map(({ member }) => signalNameOf(member!)))];
  }

  #nameOf(subject: Class | string): string {
    return typeof subject === 'string'
      ? canonicalObjectName(subject)
      : (this.#reflection.nameOf(subject) ?? subject.name);
  }
}

function functionSlot(slot: unknown): Omit<Connection, 'sender'> {
  if (typeof slot === 'function') return { label: `${slot.name || 'function'}()`, call: slot as Slot<unknown[]> };
  throw signalsError('SIGNAL_INVALID', 'A slot is a function, or a class and the name of its method.');
}
