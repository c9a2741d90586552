import type { MaybePromise } from '../../base/async/index.ts';

/** What the database holds for one relation of one entity. */
export interface RelationSource<T = object> {
  readonly owner: object;
  /** Such as `Acme\Blog\Domain\Model\Post.tags`. */
  readonly description: string;
  /** Undefined until it is loaded. */
  peek(): readonly T[] | undefined;
  load(): MaybePromise<readonly T[]>;
}
