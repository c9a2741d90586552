import { ResourceFileSystem, ResourceManager } from 'millrace';
import { Category } from '../Model/Category.ts';
import { Post } from '../Model/Post.ts';
import { Tag } from '../Model/Tag.ts';
import { CategoryRepository } from '../Repository/CategoryRepository.ts';
import { PostRepository } from '../Repository/PostRepository.ts';
import { TagRepository } from '../Repository/TagRepository.ts';

const FOLDER = 'resource://Acme.Blog/Private/Samples';

interface Sample {
  title: string;
  summary: string;
  paragraphs: string[];
  date: string;
  category: string;
  tags: string[];
  image: string;
  draft?: boolean;
}

export class SampleContent {
  constructor(
    private readonly files: ResourceFileSystem,
    private readonly resources: ResourceManager,
    private readonly posts: PostRepository,
    private readonly categories: CategoryRepository,
    private readonly tags: TagRepository,
  ) {}

  async add(): Promise<void> {
    const samples = JSON.parse(await this.files.readFile(`${FOLDER}/Posts.json`, 'utf8')) as Sample[];
    const categories = new Map(samples.map(({ category }) => [category, new Category(category)]));
    const tags = new Map(samples.flatMap((sample) => sample.tags).map((name) => [name, new Tag(name)]));
    for (const category of categories.values()) this.categories.add(category);
    for (const tag of tags.values()) this.tags.add(tag);

    for (const sample of samples) {
      const post = new Post();
      post.title = sample.title;
      post.summary = sample.summary;
      post.content = sample.paragraphs.join('\n\n');
      post.date = new Date(sample.date);
      post.draft = sample.draft ?? false;
      post.image = await this.resources.importResource(`${FOLDER}/${sample.image}`);
      post.category = categories.get(sample.category)!;
      post.tags.set(sample.tags.map((name) => tags.get(name)!));
      this.posts.add(post);
    }
  }
}
