// What one file says, before its names are looked up in other files. A summary is plain JSON and is cached by file.
// Its types are TypeFacts whose names are as written. A value's name starts with `typeof `, and the operators
// `&`, `keyof` and `[]` are names too.
import type { Dictionary } from '../../../base/values/index.ts';
import type { ClassBody } from '../class-facts.ts';
import type { NamedType, TypeFact } from '../facts.ts';
import type { Generic } from '../type-operations.ts';

export const VALUE_PREFIX = 'typeof ';

/** A name in the module that `from` specifies, or in this one. The name `*` is the whole module. */
export interface Binding {
  readonly from?: string;
  readonly name: string;
}

/** What stands after `extends`. `Archivable(Dated(Item))` extends `Item`, with the mixins `Dated` and `Archivable`. */
export interface Heritage {
  readonly extends: NamedType | undefined;
  readonly mixins?: readonly string[];
}

export type ClassSummary = ClassBody & Heritage;

/** A type alias, an enum, a constant or a mixin. */
export interface Alias extends Generic {
  readonly kind: 'alias';
  readonly type: TypeFact;
  /** What it means to extend the constant. */
  readonly heritage?: Heritage;
  /** The class that the function returns. It names no superclass if it extends the function's argument. */
  readonly mixin?: ClassSummary;
}

export interface ModuleSummary {
  readonly imports: Dictionary<Binding>;
  readonly exports: Dictionary<Binding>;
  /** The specifiers of `export * from`. */
  readonly exportsAllOf: string[];
  readonly declarations: Dictionary<ClassSummary | Alias>;
}

export function entryOf<T>(entries: Dictionary<T>, name: string): T | undefined {
  return Object.hasOwn(entries, name) ? entries[name] : undefined;
}
