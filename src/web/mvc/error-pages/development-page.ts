import { sep } from 'node:path';
import { inspect } from 'node:util';
import { formatLocation, MillraceError, type SourceLocation } from '../../../base/errors/index.ts';
import { escapeHtml, shortened } from '../../../base/text/index.ts';
import { framesOf, readTextFile, type StackFrame } from '../../../base/files/index.ts';
import { htmlPage, MAX_HINT_LENGTH, MAX_MESSAGE_LENGTH, type Problem } from './public-page.ts';

const CONTEXT_LINES = 5;
const MAX_LINE_LENGTH = 400;
const MAX_CAUSES = 5;
const MAX_CAUSE_LENGTH = 600;

const STYLE = `
main { max-width: 62rem; margin: 3rem auto }
h1, h2 { margin: .4rem 0 1rem; font-size: 1.5rem; line-height: 1.3; font-weight: 600; white-space: pre-line }
h2 { font-size: 1.15rem }
section + section { margin-top: 2rem; padding-top: 1.5rem; border-top: 1px solid var(--line) }
p { margin: 0 }
b { color: var(--accent) }
code, pre, figcaption, ol { font: .85rem/1.7 ui-monospace, Menlo, Consolas, monospace }
.hint { margin: 1rem 0; padding: .7rem 1rem; background: var(--card); border-left: 3px solid #2f7dd1; white-space: pre-line }
figure { margin: 1rem 0; background: var(--card); border: 1px solid var(--line); border-radius: 6px; overflow: hidden }
figcaption { padding: .5rem 1rem; border-bottom: 1px solid var(--line) }
pre { display: grid; margin: 0; padding: .5rem 0; overflow-x: auto; tab-size: 2 }
pre > span { padding-right: 1rem }
pre > span::before { content: attr(data-line); display: inline-block; width: 3rem; margin-right: 1.2rem; text-align: right; color: var(--muted) }
.fault { background: var(--tint); box-shadow: inset 3px 0 var(--accent) }
u { text-decoration: underline wavy var(--accent); text-underline-offset: 3px }
summary { cursor: pointer; color: var(--muted) }
footer { margin-top: 2rem; font-size: .85rem }`;

/**
 * The message, the hint and the lines at fault, for the error and each of its causes.
 * @param occasion For the footer, such as `GET /posts`.
 */
export function developmentPage(
  problem: Problem,
  error: unknown,
  occasion: string,
  rootPath: string,
  nonce?: string,
): string {
  const shown = new Set<string>();
  const sections = chainOf(error).map((each, index) => {
    const kind = each instanceof MillraceError ? each.code : each instanceof Error ? each.name : typeof each;
    const label = index === 0 ? `<b>${problem.status} ${escapeHtml(problem.title)}</b> ·` : 'Caused by';
    const heading = `<p class="muted">${label} <code>${escapeHtml(kind)}</code></p>`;
    return `<section>${heading}${describe(each, index > 0, rootPath, shown)}</section>`;
  });
  const facts = [shortened(occasion, MAX_LINE_LENGTH), problem.requestId && `request ${problem.requestId}`];
  const footer = `<footer class="muted">${escapeHtml(facts.filter(Boolean).join(' · '))}<br>Production does not show these details.</footer>`;
  return htmlPage(problem, STYLE, sections.join('') + footer, nonce);
}

function chainOf(error: unknown): unknown[] {
  const chain = [error];
  for (let last = error; last instanceof Error && last.cause !== undefined && chain.length <= MAX_CAUSES;) {
    chain.push((last = last.cause));
  }
  return chain;
}

function describe(error: unknown, isCause: boolean, rootPath: string, shown: Set<string>): string {
  const known = error instanceof MillraceError ? error : undefined;
  const message = known?.reason ?? (error instanceof Error ? error.message : inspect(error));
  const frames = error instanceof Error ? framesOf(error) : [];
  const places = [known?.file === undefined ? undefined : known, frames.find(({ isOwn }) => isOwn)];
  const listings = places.map((place) => {
    if (place === undefined || shown.has(formatLocation(place))) return '';
    shown.add(formatLocation(place));
    return listing(place, rootPath, place === known ? known.excerpt : undefined);
  });
  const headingTag = isCause ? 'h2' : 'h1';
  const quoted = (text: string, maximum: number): string =>
    escapeHtml(shortened(text, isCause ? MAX_CAUSE_LENGTH : maximum));
  return [
    `<${headingTag}>${quoted(message, MAX_MESSAGE_LENGTH)}</${headingTag}>`,
    known?.hint ? `<p class="hint">${quoted(known.hint, MAX_HINT_LENGTH)}</p>` : '',
    known?.file === undefined && known?.excerpt
      ? `<figure><pre>${quoted(known.excerpt, MAX_HINT_LENGTH)}</pre></figure>`
      : '',
    ...listings,
    trace(frames, rootPath),
  ].join('');
}

function listing(place: SourceLocation, rootPath: string, excerpt: string | undefined): string {
  const lines = linesAround(place) ?? (excerpt && escapeHtml(excerpt));
  return `<figure><figcaption>${placeOf(place, rootPath)}</figcaption>${lines ? `<pre>${lines}</pre>` : ''}</figure>`;
}

function linesAround({ file, line, column }: SourceLocation): string | undefined {
  if (line === undefined) return undefined;
  let source: string;
  try {
    source = readTextFile(file!);
  } catch {
    return undefined;
  }
  const first = Math.max(1, line - CONTEXT_LINES);
  const lines = source
    .trimEnd()
    .split('\n', line + CONTEXT_LINES)
    .slice(first - 1);
  const rows = lines.map((text, offset) =>
    first + offset === line
      ? `<span class="fault" data-line="${line}">${underline(text, column)}</span>`
      : `<span data-line="${first + offset}">${escapeHtml(text.slice(0, MAX_LINE_LENGTH))}</span>`,
  );
  return rows.join('');
}

function underline(text: string, column: number | undefined): string {
  if (column === undefined) return escapeHtml(text.slice(0, MAX_LINE_LENGTH));
  const before = text.slice(Math.max(0, column - MAX_LINE_LENGTH), column - 1);
  const [, word, after] = /^(.?[\w.:-]*)(.*)/s.exec(text.slice(column - 1, column + MAX_LINE_LENGTH))!;
  return `${escapeHtml(before)}<u>${escapeHtml(word!)}</u>${escapeHtml(after!)}`;
}

function trace(frames: readonly StackFrame[], rootPath: string): string {
  if (frames.length === 0) return '';
  const items = frames.map(
    (frame) => `<li${frame.isOwn ? '' : ' class="muted"'}>${escapeHtml(frame.callee)} ${placeOf(frame, rootPath)}</li>`,
  );
  return `<details><summary>Stack trace</summary><ol>${items.join('')}</ol></details>`;
}

function placeOf(place: SourceLocation, rootPath: string): string {
  const text = formatLocation(place);
  return escapeHtml(text.startsWith(rootPath + sep) ? text.slice(rootPath.length + 1) : text);
}
