import type { Attempt } from '../../base/errors/index.ts';
import type { PackageManager } from '../packages/index.ts';
import type { Placeholders } from './placeholders.ts';
import type { Sources } from './sources.ts';
import type { Tree } from './tree.ts';

/** What a processing needs to put one configuration type together. */
export interface LoadRequest {
  readonly type: string;
  readonly packageManager: PackageManager;
  /** The application's own `Configuration` folder. */
  readonly applicationPath: string;
  /** From general to specific, beginning with the empty one: `''`, `Production`, `Production/Live`. */
  readonly contexts: readonly string[];
  readonly sources: Sources;
  readonly attempt: Attempt;
  readonly placeholders: Placeholders;
  readonly settings: () => Tree;
}
