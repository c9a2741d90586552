import { didYouMean } from '../../base/errors/index.ts';
import { configurationError } from './errors.ts';

const ROOT_CONTEXTS = ['Development', 'Production', 'Testing'];

/** `Production/Live` gives the empty context, `Production` and `Production/Live`. */
export function contextHierarchy(context: string): string[] {
  const parts = context.split('/');
  if (!ROOT_CONTEXTS.includes(parts[0]!) || parts.some((part) => /^\.*$|\\/.test(part))) {
    throw configurationError('CONFIGURATION_CONTEXT_INVALID', `"${context}" is not a context.`, {
      hint:
        didYouMean(context, ROOT_CONTEXTS) ??
        'Set FLOW_CONTEXT to Development, Production or Testing, or to a sub-context such as Production/Staging.',
    });
  }
  return ['', ...parts.map((_, index) => parts.slice(0, index + 1).join('/'))];
}
