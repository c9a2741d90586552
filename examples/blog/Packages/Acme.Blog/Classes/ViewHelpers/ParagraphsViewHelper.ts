import { defineArguments, ViewHelper, type Arguments } from 'millrace/fluid';

export class ParagraphsViewHelper extends ViewHelper {
  static description = 'Splits a text at its empty lines.';
  static override arguments = defineArguments({ of: { type: 'string', required: true } });

  render({ of }: Arguments<typeof ParagraphsViewHelper>): string[] {
    return of.trim().split(/\n\s*\n/);
  }
}
