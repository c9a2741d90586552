import { Collection, column, entity, identity, manyToMany, oneToMany, PersistentResource, validate } from 'millrace';
import { Category } from './Category.ts';
import { Comment } from './Comment.ts';
import { Tag } from './Tag.ts';

@entity()
export class Post {
  @identity()
  @validate('NotEmpty')
  @validate('StringLength', { maximum: 120 })
  title = '';

  @validate('StringLength', { maximum: 255 })
  summary = '';

  @column({ type: 'text' })
  @validate('NotEmpty')
  content = '';

  date = new Date();

  /** Policy.yaml hides drafts from everybody but editors, in every query. */
  draft = false;

  @validate('MediaType', { allowedTypes: ['image/*'] })
  image: PersistentResource | null = null;

  category: Category | null = null;

  @manyToMany({ orderBy: { name: 'ASC' } })
  tags = new Collection<Tag>(this);

  /** Comments have no repository, so they are saved and removed with their post. */
  @oneToMany({ mappedBy: 'post', orderBy: { date: 'ASC' } })
  comments = new Collection<Comment>(this);

  addComment(comment: Comment): void {
    comment.post = this;
    this.comments.add(comment);
  }
}
