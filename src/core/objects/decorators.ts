import { annotate, type Class } from '../../base/values/index.ts';

export const SCOPES = ['prototype', 'singleton', 'request', 'session'] as const;

export type ObjectScope = (typeof SCOPES)[number];

export interface InjectOptions {
  /** An object name, such as that of a virtual object. Defaults to the field's type. */
  readonly name?: string;
}

export interface InjectConfigurationOptions {
  /** Within the package's settings or, with `type`, within that configuration. Defaults to all of it. */
  readonly path?: string;
  /** Defaults to the package of the class. */
  readonly package?: string;
  /** A configuration type other than `Settings`. */
  readonly type?: string;
}

export type InjectionDecorator = <Value>(
  target: undefined,
  context: ClassFieldDecoratorContext<object, Value> & { readonly static: false },
) => ((initial: Value) => Value) | void;

/** How long the instances of a class and of its subclasses live. Without it, each injection gets a new one. */
export function scope(value: ObjectScope): (target: Class, context: ClassDecoratorContext) => void {
  return (_, context) => annotate(context, 'scope', { value });
}

/** Fills the field, when it is first read, with the object of its type or of the given name. */
export function inject(options: string | InjectOptions = {}): InjectionDecorator {
  return injectionDecorator('inject', typeof options === 'string' ? { name: options } : options);
}

/** Fills the field with a setting. The field's initial value stays when there is no such setting. */
export function injectConfiguration(options: string | InjectConfigurationOptions = {}): InjectionDecorator {
  return injectionDecorator('injectConfiguration', typeof options === 'string' ? { path: options } : options);
}

/** The key of the accessor that the object manager puts on the prototype for an injected field. */
export function accessorKeyOf(field: string, metadata: object): PropertyKey {
  if (!field.startsWith('#')) return field;
  // A subclass may have a private field of the same name.
  const keys = privateKeys.get(metadata) ?? new Map<string, symbol>();
  if (!keys.has(field)) privateKeys.set(metadata, keys.set(field, Symbol(field)));
  return keys.get(field)!;
}

const privateKeys = new WeakMap<object, Map<string, symbol>>();

function injectionDecorator(name: string, options: object): InjectionDecorator {
  return <Value>(_: undefined, context: ClassFieldDecoratorContext<object, Value>) => {
    annotate(context, name, options);
    const key = accessorKeyOf(String(context.name), context.metadata!);
    if (context.private) {
      return function (this: object, initial: Value): Value {
        return key in this ? (Reflect.get(this, key) as Value) : initial;
      };
    }
    context.addInitializer(function () {
      // The field, which has just been defined, would hide the accessor.
      if (key in Object.getPrototypeOf(this)) Reflect.deleteProperty(this, key);
    });
    return undefined;
  };
}
