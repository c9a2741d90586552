import { ActionController, JsonView } from 'millrace';
import { Post } from '../../Domain/Model/Post.ts';
import { PostRepository } from '../../Domain/Repository/PostRepository.ts';

const RELATIONS = { category: {}, tags: { _descendAll: {} } };

export class PostController extends ActionController {
  protected override readonly defaultViewObjectName = JsonView;

  constructor(private readonly posts: PostRepository) {
    super();
  }

  protected override initializeView(view: JsonView) {
    view.setVariablesToRender([this.request.actionName === 'show' ? 'post' : 'posts']);
    view.setConfiguration({
      posts: { _descendAll: { _only: ['title', 'summary', 'date', 'category', 'tags'], _descend: RELATIONS } },
      post: { _exclude: ['draft'], _descend: { ...RELATIONS, comments: { _descendAll: {} } } },
    });
  }

  indexAction() {
    this.view.assign('posts', this.posts.findAll());
  }

  showAction(post: Post) {
    this.view.assign('post', post);
  }
}
