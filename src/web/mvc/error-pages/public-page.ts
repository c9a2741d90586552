import { escapeHtml } from '../../../base/text/index.ts';
import type { ValidationResult } from '../../validation/index.ts';

/** What a client may learn about a failure. A JSON client gets exactly this. */
export interface Problem {
  readonly status: number;
  readonly title: string;
  readonly message: string;
  readonly code: string | undefined;
  readonly hint: string | undefined;
  /** Finds the fault in the log. */
  readonly requestId: string | undefined;
  readonly errors: ValidationResult | undefined;
}

/** Messages and hints quote input, and escaping can make them six times as long. */
export const MAX_MESSAGE_LENGTH = 2000;
export const MAX_HINT_LENGTH = 600;

const BASE_STYLE = `
:root { color-scheme: light dark; --text: #1d232a; --muted: #5d6773; --page: #f6f7f9; --card: #fff; --line: #dfe3e8; --accent: #b3261e; --tint: #fdecea }
@media (prefers-color-scheme: dark) { :root { --text: #e6e9ed; --muted: #9aa4b0; --page: #14171b; --card: #1c2026; --line: #2e353e; --accent: #ff8a80; --tint: #3d2224 } }
body { margin: 0; padding: 0 1.5rem; background: var(--page); color: var(--text); font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
.muted { color: var(--muted) }`;

const STYLE = `
main { max-width: 34rem; margin: 20vh auto }
h1 { margin: 0; font-size: 2rem }
p { margin: .5rem 0; white-space: pre-line }`;

export function publicPage(problem: Problem, nonce?: string): string {
  const reference = problem.requestId ? `<p class="muted">Reference: ${problem.requestId}</p>` : '';
  const content = `<p class="muted">${problem.status}</p><h1>${escapeHtml(problem.title)}</h1><p>${escapeHtml(problem.message)}</p>`;
  return htmlPage(problem, STYLE, content + reference, nonce);
}

export function htmlPage(
  { status, title }: Problem,
  style: string,
  content: string,
  nonce: string | undefined,
): string {
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${status} ${escapeHtml(title)}</title>
<style${nonce ? ` nonce="${nonce}"` : ''}>${BASE_STYLE}${style}
</style>
</head>
<body><main>${content}</main></body>
</html>
`;
}
