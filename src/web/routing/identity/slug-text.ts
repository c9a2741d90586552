/** The width of the columns in Flow's table. */
export const MAX_SLUG_LENGTH = 255;

const GERMAN_LETTERS: Readonly<Record<string, string>> = { ä: 'ae', ö: 'oe', ü: 'ue', Ä: 'Ae', Ö: 'Oe', Ü: 'Ue' };
const SEPARATORS = /[\s\p{Dash}\u0085_+]+/gu;
const FOREIGN_LETTERS = /(?:(?![\p{ASCII}\p{Extended_Pictographic}])[\p{L}\p{M}\p{Nd}\p{Nl}])+/gu;
const KEYCAPS = /[\d#*]\uFE0F?\u20E3/g;

/** One property's text as letters, digits, dots and dashes. The case is kept. */
export async function slugify(text: string): Promise<string> {
  const { default: anyAscii } = await import('any-ascii');
  return text
    .normalize('NFC')
    .replace(KEYCAPS, '')
    .replace(/[äöüÄÖÜ]/g, (letter) => GERMAN_LETTERS[letter]!)
    .replace(FOREIGN_LETTERS, (letters) => anyAscii(letters))
    .replace(SEPARATORS, '-')
    .replace(/[^a-z\d.-]+/gi, '')
    .replace(/-{2,}/g, '-')
    .replace(/^-|-$/g, '');
}

/** The slug for the nth collision, cut so that it fits its column. */
export function numberedSlug(slug: string, collision: number): string {
  const suffix = collision === 0 ? '' : `-${collision}`;
  const room = MAX_SLUG_LENGTH - suffix.length;
  if (slug.length <= room) return slug + suffix;
  const cut = slug.slice(0, room);
  return (cut.replace(/[-./]+$/, '') || cut) + suffix;
}
