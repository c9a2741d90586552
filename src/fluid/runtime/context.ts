import { andThen, type MaybePromise } from '../../base/async/index.ts';
import type { Dictionary } from '../../base/values/index.ts';
import { entriesOf, toText, type FluidCollection } from '../../php/index.ts';
import { TagBuilder } from '../tag-builder.ts';
import type { RenderContext, Variables } from '../view-helper.ts';
import { Scope, type Body } from './scope.ts';

const NONE: Readonly<Dictionary> = Object.freeze({});

export class Context implements RenderContext {
  constructor(
    readonly scope: Scope,
    private readonly children: Body | undefined,
    readonly additionalArguments: Readonly<Dictionary> = NONE,
    /** What the template gave for the tag, in the order in which it is written. */
    private readonly attributes?: readonly (readonly [name: string, value: unknown])[],
  ) {}

  get variables(): Variables {
    return this.scope;
  }

  get store(): Map<unknown, unknown> {
    return this.scope.frame.view.rendering.store;
  }

  get host(): unknown {
    return this.scope.frame.view.rendering.host;
  }

  renderChildren(locals?: Readonly<Dictionary>): MaybePromise<unknown> {
    const { scope } = this;
    return this.children?.(locals ? new Scope({ ...locals }, scope, scope.frame) : scope);
  }

  renderText(locals?: Readonly<Dictionary>): MaybePromise<string> {
    return andThen(this.renderChildren(locals), toText);
  }

  createTag(name: string): TagBuilder {
    const tag = new TagBuilder(name);
    if (this.attributes === undefined) return tag;
    for (const [attribute, value] of this.attributes) {
      if (value == null || value === '') continue;
      if (attribute !== 'additionalAttributes') tag.set(attribute, value);
      else for (const [key, item] of entriesOf(value as FluidCollection)) tag.set(toText(key), item);
    }
    return tag;
  }
}
