import type { Dictionary } from '../../base/values/index.ts';
import type { Implementation } from '../descriptor.ts';
import { collectionViewHelpers } from './collections.ts';
import { constantViewHelper, type ConstantResolver } from './constant.ts';
import { controlViewHelpers } from './control.ts';
import { debugViewHelper } from './debug.ts';
import { formatViewHelpers } from './format.ts';
import { scalarViewHelpers } from './scalars.ts';
import { structureViewHelpers } from './structure.ts';

export function builtInViewHelpers(resolveConstant?: ConstantResolver): Readonly<Dictionary<Implementation>> {
  return {
    ...controlViewHelpers,
    ...structureViewHelpers,
    ...collectionViewHelpers,
    ...scalarViewHelpers,
    ...formatViewHelpers,
    constant: constantViewHelper(resolveConstant),
    debug: debugViewHelper,
  };
}
