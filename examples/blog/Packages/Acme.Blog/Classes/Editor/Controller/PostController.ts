import { ActionController, ignoreValidation, Translator, validate } from 'millrace';
import { Post } from '../../Domain/Model/Post.ts';
import { CategoryRepository } from '../../Domain/Repository/CategoryRepository.ts';
import { PostRepository } from '../../Domain/Repository/PostRepository.ts';
import { TagRepository } from '../../Domain/Repository/TagRepository.ts';

/** Policy.yaml keeps these actions for editors. */
export class PostController extends ActionController {
  constructor(
    private readonly posts: PostRepository,
    private readonly categories: CategoryRepository,
    private readonly tags: TagRepository,
    private readonly translator: Translator,
  ) {
    super();
  }

  indexAction() {
    this.view.assign('posts', this.posts.findAll());
  }

  newAction() {
    this.view.assignMultiple({ categories: this.categories.findAll(), tags: this.tags.findAll() });
  }

  @validate('post', 'UniqueEntity')
  @validate('newTags', 'StringLength', { maximum: 200 })
  async createAction(post: Post, newTags = '') {
    post.tags.add(...(await this.tags.findOrAdd(newTags)));
    this.posts.add(post);
    return this.finish('editor.saved', post);
  }

  @ignoreValidation('post')
  editAction(post: Post) {
    this.view.assignMultiple({ post, categories: this.categories.findAll(), tags: this.tags.findAll() });
  }

  @validate('post', 'UniqueEntity')
  @validate('newTags', 'StringLength', { maximum: 200 })
  async updateAction(post: Post, newTags = '') {
    post.tags.add(...(await this.tags.findOrAdd(newTags)));
    this.posts.update(post);
    return this.finish('editor.saved', post);
  }

  @ignoreValidation('post')
  deleteAction(post: Post) {
    this.posts.remove(post);
    return this.finish('editor.deleted', post);
  }

  private finish(messageId: string, { title }: Post) {
    const message = this.translator.translateById(messageId, { package: 'Acme.Blog', arguments: { title } });
    this.addFlashMessage(message ?? title);
    return this.redirect('index');
  }
}
