import { Repository } from 'millrace';
import { Category } from '../Model/Category.ts';

export class CategoryRepository extends Repository<Category> {
  protected override readonly defaultOrderings = { name: 'ASC' } as const;
}
