/** A quoted argument without its quotes and escapes, and where it starts. */
export interface Quoted {
  readonly text: string;
  readonly offset: number;
}

/** The next quote like the one at `start` that follows no backslash, else the last that does, else -1. */
export function closingQuote(text: string, start: number): number {
  let last = -1;
  for (let index = start; (index = text.indexOf(text[start]!, index + 1)) >= 0; last = index) {
    if (text[index - 1] !== '\\') return index;
  }
  return last;
}

export function unquote(quoted: string): string {
  const quote = quoted[0]!;
  const text = quoted.slice(1, -1);
  return text.includes('\\') ? text.replaceAll(`\\${quote}`, quote).replaceAll('\\\\', '\\') : text;
}

export function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}
