import { ActionController } from 'millrace';
import { Comment } from '../Domain/Model/Comment.ts';
import { Post } from '../Domain/Model/Post.ts';
import { PostRepository } from '../Domain/Repository/PostRepository.ts';

export class CommentController extends ActionController {
  constructor(private readonly posts: PostRepository) {
    super();
  }

  /** Runs only for a valid comment. Otherwise the post's page comes back, with the errors at the form's fields. */
  createAction(post: Post, comment: Comment) {
    post.addComment(comment);
    this.posts.update(post);
    return this.redirect('show', { post }, { controller: 'Post', section: 'comments' });
  }
}
