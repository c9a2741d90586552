import type { Dictionary } from '../../base/values/index.ts';
import type { Variables } from '../view-helper.ts';
import type { Frame } from './frame.ts';

/** The variables of a template, partial or section, or those that a loop or alias adds to its parent's. */
export class Scope implements Variables {
  declare readonly values: Dictionary;
  declare readonly parent: Scope | undefined;
  declare readonly frame: Frame;

  // Fields with initializers would be written twice, and a page makes hundreds of scopes.
  constructor(values: Dictionary, parent: Scope | undefined, frame: Frame) {
    this.values = values;
    this.parent = parent;
    this.frame = frame;
  }

  get(name: string): unknown {
    return this.#ownerOf(name)?.values[name];
  }

  has(name: string): boolean {
    return this.#ownerOf(name) !== undefined;
  }

  set(name: string, value: unknown): void {
    if (!this.parent || Object.hasOwn(this.values, name)) this.define(name, value);
    this.parent?.set(name, value);
  }

  /** Sets a variable in this scope alone. */
  define(name: string, value: unknown): void {
    if (name !== '__proto__') this.values[name] = value;
  }

  all(): Dictionary {
    if (this.parent) return { ...this.parent.all(), ...this.values };
    return this.has('settings') ? { ...this.values, settings: this.get('settings') } : { ...this.values };
  }

  #ownerOf(name: string): Scope | undefined {
    if (Object.hasOwn(this.values, name)) return this;
    const next = this.parent ?? (name === 'settings' ? this.frame.caller : undefined);
    return next && next.#ownerOf(name);
  }
}

/** A compiled template, section or content of a tag. The result is a promise if it had to wait. */
export type Body = (scope: Scope) => unknown;
