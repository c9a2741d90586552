import { frameworkNameOf, type Class } from '../../base/values/index.ts';
import type { ObjectManager } from '../../core/objects/index.ts';
import { TemplateView } from './templates/template-view.ts';

/** A class or an object name. Undefined where nothing names a view. */
type NamedView = Class | string | undefined;

/** Whether it is `TemplateView` itself, under any of its names. */
export function isPlainFluidView(view: NamedView): boolean {
  if (typeof view === 'string') return frameworkNameOf(view) === 'TemplateView';
  return view === undefined || view === TemplateView;
}

/** Whether it renders Fluid templates, and so takes their options. */
export function isFluidView(view: NamedView, objects: ObjectManager): boolean {
  if (view === undefined || isPlainFluidView(view)) return true;
  const type = objects.has(view) ? objects.classOf(view) : undefined;
  return type === TemplateView || type?.prototype instanceof TemplateView;
}
