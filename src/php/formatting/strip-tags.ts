/** PHP's `strip_tags()`. It is no sanitiser: a tag that is allowed, as in `<b><a>`, keeps all its attributes. */
export function stripTags(html: string, allowedTags = ''): string {
  const text = html.replaceAll('\0', '');
  const allowed = allowedTags.toLowerCase();
  let result = '';
  let copied = 0;
  for (let start = text.indexOf('<'); start >= 0; start = text.indexOf('<', Math.max(copied, start + 1))) {
    if (/[ \t\n\r\v\f]/.test(text[start + 1] ?? '')) continue;
    const end = endOfTag(text, start);
    const name = /^<\/?([^\s/>]+)/.exec(text.slice(start, end))?.[1]!.toLowerCase();
    const isKept = end !== undefined && allowed.includes(`<${name}>`);
    result += text.slice(copied, isKept ? end : start);
    copied = end ?? text.length;
  }
  return result + text.slice(copied);
}

function endOfTag(text: string, start: number): number | undefined {
  const terminator = text.startsWith('<!--', start) ? '-->' : text[start + 1] === '?' ? '?>' : undefined;
  if (terminator) {
    const found = text.indexOf(terminator, start + 2);
    return found < 0 ? undefined : found + terminator.length;
  }
  let quote: string | undefined;
  for (let index = start + 1, depth = 1; index < text.length; index++) {
    const character = text[index]!;
    if (quote) quote = character === quote ? undefined : quote;
    else if (character === '"' || character === "'") quote = character;
    else if (character === '<' && /\S/.test(text[index + 1] ?? '')) depth++;
    else if (character === '>' && --depth === 0) return index + 1;
  }
  return undefined;
}
