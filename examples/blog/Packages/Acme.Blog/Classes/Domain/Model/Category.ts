import { entity, identity, validate } from 'millrace';

@entity()
export class Category {
  @identity()
  @validate('NotEmpty')
  name: string;

  constructor(name: string) {
    this.name = name;
  }
}
