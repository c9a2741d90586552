const SPECIAL = /[&<>"']/;
const EACH_SPECIAL = new RegExp(SPECIAL, 'g');
const BLOCK_LENGTH = 16_384;

/** Makes text safe in element content and in quoted attributes, with the entities that PHP writes. */
export function escapeHtml(text: string): string {
  const first = text.search(SPECIAL);
  if (first < 0) return text;
  if (text.length > BLOCK_LENGTH) return escapeInBlocks(text);
  let escaped = '';
  let copied = 0;
  for (let index = first; index < text.length; index++) {
    const entity = entityFor(text.charCodeAt(index));
    if (entity === undefined) continue;
    escaped += text.slice(copied, index) + entity;
    copied = index + 1;
  }
  return escaped + text.slice(copied);
}

/** The length that `escapeHtml` would give, without taking the memory for it. */
export function escapedLengthOf(text: string): number {
  let length = 0;
  for (let index = 0; index < text.length; index++) length += entityFor(text.charCodeAt(index))?.length ?? 1;
  return length;
}

/** A text that is put together entity by entity takes 32 bytes for each, until it is read. Blocks stay flat. */
function escapeInBlocks(text: string): string {
  let escaped = '';
  for (let start = 0; start < text.length; start += BLOCK_LENGTH) {
    escaped += text.slice(start, start + BLOCK_LENGTH).replace(EACH_SPECIAL, (sign) => entityFor(sign.charCodeAt(0))!);
  }
  return escaped;
}

function entityFor(code: number): string | undefined {
  switch (code) {
    case 34:
      return '&quot;';
    case 38:
      return '&amp;';
    case 39:
      return '&#039;';
    case 60:
      return '&lt;';
    case 62:
      return '&gt;';
    default:
      return undefined;
  }
}
