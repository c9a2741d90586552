import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Class } from '../../base/values/annotations.ts';
import { Reflection } from '../reflection/reflection.ts';
import { SignalDispatcher } from './signal-dispatcher.ts';
import { signal } from './signal.ts';

class Orders {
  @signal()
  emitPlaced(_count: number): void {}
}

class Mailer {
  confirm(_count: number): void {}
  greet(_name: string): void {}
}

test('the compiler checks the names of signals and the arguments of slots', () => {
  const objects = { has: () => true, classOf: () => Mailer, getAsync: () => new Mailer() };
  const signals = new SignalDispatcher(new Reflection([], new Map<string, Class>([['Orders', Orders]])), objects);
  signals.connect(Orders, 'placed', (count) => count.toFixed());
  signals.connect(Orders, 'placed', Mailer, 'confirm');
  // @ts-expect-error -- the signal gives a number
  signals.connect(Orders, 'placed', (name: string) => name);
  // @ts-expect-error -- the signal gives a number
  signals.connect(Orders, 'placed', Mailer, 'greet');
  // @ts-expect-error -- there is no such signal
  assert.throws(() => signals.connect(Orders, 'paid', () => {}), { code: 'SIGNAL_UNKNOWN' });
});
