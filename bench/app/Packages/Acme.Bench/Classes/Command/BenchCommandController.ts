import { CommandController } from 'millrace';
import { Post } from '../Domain/Model/Post.ts';
import { PostRepository } from '../Domain/Repository/PostRepository.ts';

export class BenchCommandController extends CommandController {
  constructor(private readonly posts: PostRepository) {
    super();
  }

  /** Adds the 20 posts, unless they are there */
  async seedCommand() {
    if ((await this.posts.countAll()) > 0) return;
    for (let number = 1; number <= 20; number++) {
      const post = new Post();
      post.title = `Post number ${number}`;
      post.date = new Date(Date.UTC(2026, 0, number, 12));
      post.content = ''.padEnd(500, 'The wheel turns. ');
      this.posts.add(post);
    }
  }
}
