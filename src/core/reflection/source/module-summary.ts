// What one file says, before its names are looked up in other files. A summary is plain JSON and is cached by file.
// Its types are TypeFacts whose names are as written. A value's name starts with `typeof `, and the operators
// `&`, `keyof` and `[]` are names too.
import type { Dictionary } from '../../../base/values/index.ts';
import type { ClassBody } from '../class-facts.ts';
import type { TypeFact } from '../facts.ts';

export const VALUE_PREFIX = 'typeof ';

/** A name in the module that `from` specifies, or in this one. The name `*` is the whole module. */
export interface Binding {
  readonly from?: string;
  readonly name: string;
}

/** A type alias, an enum or a constant. */
export interface Alias {
  readonly kind: 'alias';
  readonly typeParameters?: readonly string[];
  readonly type: TypeFact;
}

export interface ModuleSummary {
  readonly imports: Dictionary<Binding>;
  readonly exports: Dictionary<Binding>;
  /** The specifiers of `export * from`. */
  readonly exportsAllOf: string[];
  readonly declarations: Dictionary<ClassBody | Alias>;
}

export function entryOf<T>(entries: Dictionary<T>, name: string): T | undefined {
  return Object.hasOwn(entries, name) ? entries[name] : undefined;
}
