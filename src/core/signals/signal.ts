import { annotate, lowerFirst } from '../../base/values/index.ts';
import { signalsError } from './errors.ts';

/** Calling the method runs its body and then the connected slots. `emitPostPublished` is the signal `postPublished`. */
export function signal(): (
  method: (...values: never[]) => void | Promise<void>,
  context: ClassMethodDecoratorContext & { readonly static: false; readonly private: false },
) => void {
  return (_, context: ClassMethodDecoratorContext) => {
    if (context.private || context.static) {
      throw signalsError('SIGNAL_INVALID', `The signal ${String(context.name)}() can't be static or #private.`);
    }
    annotate(context, 'signal');
  };
}

export function signalNameOf(methodName: string): string {
  return lowerFirst(methodName.replace(/^emit(?=[A-Z])/, ''));
}
