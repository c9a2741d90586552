import { column, entity, validate } from 'millrace';
import type { Post } from './Post.ts';

@entity()
export class Comment {
  post: Post | null = null;

  @validate('NotEmpty')
  @validate('StringLength', { maximum: 80 })
  author = '';

  @column({ type: 'text' })
  @validate('NotEmpty')
  @validate('StringLength', { maximum: 2000 })
  text = '';

  date = new Date();
}
