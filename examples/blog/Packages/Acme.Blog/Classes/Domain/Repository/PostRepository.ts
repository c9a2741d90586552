import { Repository } from 'millrace';
import { Post } from '../Model/Post.ts';

export class PostRepository extends Repository<Post> {
  protected override readonly defaultOrderings = { date: 'DESC' } as const;
}
