import { isThenable, type MaybePromise } from '../../../../base/async/index.ts';
import { defineArguments, type RenderContext } from '../../../../fluid/index.ts';

const ATTRIBUTE = { type: 'mixed', attribute: true } as const;

/** Any attribute is taken. These are named because Flow writes them in this order, and only if they are not empty. */
export const ANCHOR_ATTRIBUTES = defineArguments({
  class: ATTRIBUTE,
  dir: ATTRIBUTE,
  id: ATTRIBUTE,
  lang: ATTRIBUTE,
  style: ATTRIBUTE,
  title: ATTRIBUTE,
  accesskey: ATTRIBUTE,
  tabindex: ATTRIBUTE,
  onclick: ATTRIBUTE,
  name: ATTRIBUTE,
  rel: ATTRIBUTE,
  rev: ATTRIBUTE,
  target: ATTRIBUTE,
});

export function renderAnchor(uri: MaybePromise<string>, context: RenderContext): MaybePromise<string> {
  if (isThenable(uri)) return uri.then((resolved) => renderAnchor(resolved, context));
  return context.createTag('a').set('href', uri).wrap(context.renderChildren());
}
