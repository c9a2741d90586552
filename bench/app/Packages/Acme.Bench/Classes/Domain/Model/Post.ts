import { column, entity } from 'millrace';

@entity()
export class Post {
  title = '';
  date = new Date();
  @column({ type: 'text' }) content = '';
}
