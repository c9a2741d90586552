// What the source says about a class and the compiled JavaScript no longer knows. Facts are plain JSON.

/** A declared or inferred type, with aliases, imports and re-exports followed to their end. */
export type TypeFact = TypeShape & { readonly origins?: readonly TypeOrigin[] };

type TypeShape =
  | { readonly kind: 'string' | 'number' | 'integer' | 'bigint' | 'boolean' | 'date' | 'null' | 'undefined' }
  | UnknownType
  | { readonly kind: 'literal'; readonly value: string | number | boolean }
  | { readonly kind: 'enum'; readonly name: string; readonly members: Readonly<Record<string, string | number>> }
  | { readonly kind: 'array'; readonly element: TypeFact }
  | { readonly kind: 'record'; readonly value: TypeFact }
  | { readonly kind: 'object'; readonly properties: readonly PropertyFact[] }
  | { readonly kind: 'union'; readonly members: readonly TypeFact[] }
  | NamedType;

export interface UnknownType {
  readonly kind: 'unknown';
  /** The source text, for messages. */
  readonly text?: string;
  /** An operation such as `Partial<T>`, which waits for the argument of a type parameter. */
  readonly pending?: NamedType;
}

/** The property from which `Pick`, `Post['title']` or the like has taken a type. Its rules come along. */
export interface TypeOrigin {
  readonly objectName: string;
  readonly property: string;
  /** Taken through `Partial`, so that the rules don't ask for a value that is left out. */
  readonly partial?: boolean;
}

/**
 * A class or interface, by its object name: `Acme\Blog\Domain\Model\Post`. What the framework exports is
 * `Millrace\Collection`, and a global is its bare name: `Promise`, `Map`.
 */
export interface NamedType {
  readonly kind: 'named';
  readonly name: string;
  readonly typeArguments: readonly TypeFact[];
}

export type Visibility = 'public' | 'protected' | 'private';

export interface PropertyFact {
  readonly name: string;
  readonly type: TypeFact;
  /** Written with `?`. */
  readonly optional: boolean;
}

export interface FieldFact extends PropertyFact {
  /** A constructor's parameter property counts as a field, and a getter or setter as an accessor. */
  readonly kind: 'field' | 'accessor';
  readonly visibility: Visibility;
  readonly readonly: boolean;
  /** Its initial value is a function, so it only looks like a method. */
  readonly isFunction?: true;
  /** The mixin that adds it. Its line is then that of the class. */
  readonly mixin?: string;
  readonly doc?: string;
  readonly line: number;
}

export interface ParameterFact {
  readonly name: string;
  readonly type: TypeFact;
  /** Written with `?` or with a default. */
  readonly optional: boolean;
  readonly rest: boolean;
  /** The default's source text. */
  readonly defaultText?: string;
  /** The text of its `@param` tag. */
  readonly doc?: string;
  readonly line: number;
}

export interface MethodFact {
  /** A `#private` method keeps its `#`. */
  readonly name: string;
  readonly visibility: Visibility;
  readonly async: boolean;
  readonly parameters: readonly ParameterFact[];
  readonly returnType: TypeFact;
  readonly doc?: string;
  readonly line: number;
}

/** Members are the instance members of the class and its mixins. `Reflection` answers with the inherited ones too. */
export interface ClassFact {
  readonly kind: 'class' | 'interface';
  readonly objectName: string;
  readonly packageKey: string;
  /** The absolute path of the source file. */
  readonly file: string;
  readonly line: number;
  readonly abstract: boolean;
  /** In the members, a type parameter is an `unknown` type with its name as the text. */
  readonly typeParameters?: readonly string[];
  /** The defaults of the type parameters that have one. */
  readonly typeDefaults?: Readonly<Record<string, TypeFact>>;
  readonly extends: NamedType | undefined;
  /** The functions in its `extends` whose classes can't be read. */
  readonly unseenMixins?: readonly string[];
  /** A class's `implements`, or an interface's `extends`. */
  readonly implements: readonly NamedType[];
  /** Undefined when the class declares no constructor. */
  readonly constructorParameters: readonly ParameterFact[] | undefined;
  readonly fields: readonly FieldFact[];
  readonly methods: readonly MethodFact[];
  readonly doc?: string;
}

/** An import of types that leads to no file. */
export interface UnresolvedImport {
  readonly specifier: string;
  readonly file: string;
  readonly line: number | undefined;
}
