import { Repository } from 'millrace';
import { Tag } from '../Model/Tag.ts';

export class TagRepository extends Repository<Tag> {
  protected override readonly defaultOrderings = { name: 'ASC' } as const;

  /** The tags of a list such as "oak, winter". Those that don't exist yet are added. */
  async findOrAdd(list: string): Promise<Tag[]> {
    const names = new Set(list.split(',').map((name) => name.trim().toLowerCase()));
    names.delete('');
    const tags = await this.findBy({ name: [...names] });
    for (const { name } of tags) names.delete(name);
    const added = [...names].map((name) => new Tag(name));
    for (const tag of added) this.add(tag);
    return [...tags, ...added];
  }
}
