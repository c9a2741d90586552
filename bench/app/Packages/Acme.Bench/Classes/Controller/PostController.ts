import { ActionController } from 'millrace';
import { Post } from '../Domain/Model/Post.ts';
import { PostRepository } from '../Domain/Repository/PostRepository.ts';

export class PostController extends ActionController {
  constructor(private readonly posts: PostRepository) {
    super();
  }

  async indexAction() {
    this.view.assign('title', 'Posts').assign('posts', await this.posts.findAll());
  }

  showAction(post: Post) {
    this.view.assign('title', post.title).assign('post', post);
  }
}
