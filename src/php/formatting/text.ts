export type Side = 'both' | 'left' | 'start' | 'right' | 'end';

/** PHP's `trim()`, where `a..e` is a range of characters. */
export function trim(text: string, characters = ' \t\n\r\0\v', side: Side = 'both'): string {
  const ranges = Array.from(characters.matchAll(/(.)(?:\.\.(.))?/gsu), ([, from, to]) => [from!, to ?? from!] as const);
  const isTrimmed = (character: string): boolean => ranges.some(([from, to]) => character >= from && character <= to);
  let [start, end] = [0, text.length];
  while (side !== 'right' && side !== 'end' && start < end) {
    const first = String.fromCodePoint(text.codePointAt(start)!);
    if (!isTrimmed(first)) break;
    start += first.length;
  }
  while (side !== 'left' && side !== 'start' && start < end) {
    const last = Array.from(text.slice(Math.max(start, end - 2), end)).at(-1)!;
    if (!isTrimmed(last)) break;
    end -= last.length;
  }
  return text.slice(start, end);
}

export const CASE_MODES = ['upper', 'lower', 'capital', 'uncapital', 'capitalWords'] as const;

export function changeCase(text: string, mode: (typeof CASE_MODES)[number]): string {
  switch (mode) {
    case 'upper':
      return text.toUpperCase();
    case 'lower':
      return lowerCase(text);
    case 'capital':
      return text.replace(/^./su, (first) => first.toUpperCase());
    case 'uncapital':
      return text.replace(/^./su, lowerCase);
    case 'capitalWords':
      return text.replace(/(\p{Cased})([\p{Cased}\p{Case_Ignorable}]*)/gu, (_, first: string, rest: string) => {
        const [initial, ...expansion] = first.toUpperCase();
        return initial + lowerCase(expansion.join('') + rest);
      });
  }
}

/** PHP 8.2 has no rule for a sigma at the end of a word. */
function lowerCase(text: string): string {
  return text.replaceAll('Σ', 'σ').toLowerCase();
}
