import type { MaybePromise } from '../base/async/index.ts';
import type { Dictionary } from '../base/values/index.ts';
import type { ArgumentDefinitions, ArgumentValues } from './arguments.ts';
import type { TagBuilder } from './tag-builder.ts';

export interface Variables {
  /** One variable, as it was assigned. */
  get(name: string): unknown;
  has(name: string): boolean;
  /** As `f:variable`: the value holds for the rest of the template, partial or section. */
  set(name: string, value: unknown): void;
  all(): Dictionary;
}

/** One use of a ViewHelper in one render. */
export interface RenderContext {
  /**
   * Renders the content of the tag, or the value before `->`, as often as it is called. A lone variable keeps its
   * type; no content gives undefined. The result is a promise only if the content had to wait.
   * @param locals Variables that only the content sees.
   */
  renderChildren(locals?: Readonly<Dictionary>): MaybePromise<unknown>;
  /** The content as a template would print it. A collection, whose items nothing has escaped, is an error. */
  renderText(locals?: Readonly<Dictionary>): MaybePromise<string>;
  readonly variables: Variables;
  /** Lives as long as the render and is shared by its layouts, partials and components. */
  readonly store: Map<unknown, unknown>;
  /** What the caller of the render passed as `host`. */
  readonly host: unknown;
  /** The arguments that are not defined, if the ViewHelper allows such. */
  readonly additionalArguments: Readonly<Dictionary>;
  /** A tag with the attributes that the template gave to this tag ViewHelper. */
  createTag(name: string): TagBuilder;
}

/** What a ViewHelper says of itself: static fields of a class, or options of `defineViewHelper`. */
export interface ViewHelperTraits<Definitions extends ArgumentDefinitions = ArgumentDefinitions> {
  readonly description?: string;
  readonly arguments?: Definitions;
  /** Whether the result is escaped. True unless the ViewHelper is a tag or a condition. */
  readonly escapeOutput?: boolean;
  /** Whether variables in the content are escaped. By default they are when the result is not. */
  readonly escapeChildren?: boolean;
  /** The argument that the content stands in for when it is absent or null. */
  readonly contentArgument?: string;
  /** Whether arguments that are not defined are accepted. */
  readonly allowsAdditionalArguments?: boolean;
}

/** One instance serves all renders of an engine, so it holds services and no state of a render. */
export abstract class ViewHelper {
  /** Gives any value, or a promise of one. */
  abstract render(args: never, context: RenderContext): unknown;
}

/** Takes any attribute, and `data`, `aria` and `additionalAttributes`. Renders through `context.createTag`. */
export abstract class TagViewHelper extends ViewHelper {}

/** Gets `then` and `else`, as arguments and as child tags, like `f:if`. */
export abstract class ConditionViewHelper {
  abstract verdict(args: never, context: RenderContext): MaybePromise<boolean>;
}

export type ViewHelperInstance = ViewHelper | ConditionViewHelper;

export type ViewHelperClass = new (...services: never[]) => ViewHelperInstance;

/** ViewHelpers by their name in templates, such as `link.action`. The engine makes an instance of each class. */
export type ViewHelperCollection = Readonly<Dictionary<ViewHelperClass | ViewHelperInstance>>;

type Method<Definitions extends ArgumentDefinitions, Result> = (
  args: ArgumentValues<Definitions>,
  context: RenderContext,
) => Result;

export type ViewHelperOptions<Definitions extends ArgumentDefinitions> = ViewHelperTraits<Definitions> &
  (
    | { readonly tag?: boolean; readonly render: Method<Definitions, unknown> }
    | { readonly verdict: Method<Definitions, MaybePromise<boolean>> }
  );

/** A ViewHelper without a class. With `tag: true` it is a tag, and with `verdict` for `render` a condition. */
export function defineViewHelper<const Definitions extends ArgumentDefinitions = {}>(
  options: ViewHelperOptions<Definitions>,
): ViewHelperInstance {
  const base = 'verdict' in options ? ConditionViewHelper : options.tag ? TagViewHelper : ViewHelper;
  const type = Object.assign(class extends (base as new () => object) {}, { [TRAITS]: options });
  const method = 'verdict' in options ? { verdict: options.verdict } : { render: options.render };
  return Object.assign(new type(), method);
}

/** Where `defineViewHelper` keeps the traits that a class has as static fields. */
export const TRAITS = Symbol('traits');
