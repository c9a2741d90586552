import { ActionController, injectConfiguration, validate, type Integer } from 'millrace';
import { Category } from '../Domain/Model/Category.ts';
import { Post } from '../Domain/Model/Post.ts';
import { Tag } from '../Domain/Model/Tag.ts';
import { PostRepository } from '../Domain/Repository/PostRepository.ts';

export class PostController extends ActionController {
  @injectConfiguration('postsPerPage') private readonly postsPerPage!: number;

  constructor(private readonly posts: PostRepository) {
    super();
  }

  @validate('page', 'NumberRange', { minimum: 1, maximum: 100_000 })
  async indexAction(page: Integer = 1) {
    const end = page * this.postsPerPage;
    const posts = await this.posts.findAll().slice(end - this.postsPerPage, end);
    if (posts.length === 0 && page > 1) this.throwStatus(404);
    this.view.assignMultiple({
      posts,
      newerPage: page > 1 ? page - 1 : null,
      olderPage: end < (await this.posts.countAll()) ? page + 1 : null,
    });
  }

  showAction(post: Post) {
    this.view.assign('post', post);
  }

  categoryAction(category: Category) {
    this.view.assignMultiple({ category, posts: this.posts.findBy({ category }) });
  }

  tagAction(tag: Tag) {
    this.view.assignMultiple({ tag, posts: this.posts.findBy({ tags: tag }) });
  }
}
