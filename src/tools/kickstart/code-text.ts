const LINE_WIDTH = 120;

export function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

export function indented(text: string, spaces: number): string {
  return text.replace(/^(?=.)/gm, ' '.repeat(spaces));
}

/** Items between brackets: on one line if they fit there, else one to a line. */
export function bracketed(open: string, items: readonly string[], close: string, indent = 0, mayJoin = true): string {
  const padding = open.endsWith('{') ? ' ' : '';
  const joined = open + padding + items.join(', ') + padding + close;
  if (mayJoin && joined.length + indent <= LINE_WIDTH) return joined;
  return [open, ...items.map((item) => `  ${item},`), close].join('\n');
}

export function importOf(names: readonly string[], from: string): string {
  const bare = (name: string): string => name.replace(/^type /, '~').toLowerCase();
  const sorted = [...new Set(names)].sort((a, b) => (bare(a) < bare(b) ? -1 : 1));
  return sorted.length === 1
    ? `import { ${sorted[0]} } from '${from}';`
    : bracketed('import {', sorted, `} from '${from}';`);
}
