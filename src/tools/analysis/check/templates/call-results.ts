import { formatLocation, MillraceError } from '../../../../base/errors/index.ts';
import type { Findings, Severity } from '../findings.ts';
import type { Visit } from './page-walk.ts';
import type { Page } from './pages.ts';

export interface Verdict {
  readonly severity: Severity;
  readonly problem: MillraceError;
}

interface Site {
  readonly failures: { readonly verdict: Verdict; readonly page: Page; readonly isCertain: boolean }[];
  hasPassed: boolean;
}

/**
 * A layout or partial serves many pages, and a call under a condition may be meant for only some of them. So a call
 * is at fault if it fails on a page that is certain to render it, or on every page that may.
 */
export class CallResults {
  readonly #sites = new Map<string, Site>();

  /** @param aspect What is judged, since a call can be wrong in several ways. */
  add(aspect: string, page: Page, { place, isCertain }: Visit, verdict: Verdict | undefined): void {
    const key = `${aspect} ${formatLocation(place)}`;
    // What is known from an action's page counts for more than what is guessed without one.
    if (page.target === undefined && this.#sites.has(key)) return;
    const site = this.#sites.get(key) ?? { failures: [], hasPassed: false };
    this.#sites.set(key, site);
    if (verdict === undefined) site.hasPassed = true;
    else {
      const { code, reason, hint } = verdict.problem;
      const problem = new MillraceError(code, reason, { ...place, hint });
      site.failures.push({ verdict: { ...verdict, problem }, page, isCertain });
    }
  }

  reportTo(findings: Findings): void {
    for (const { failures, hasPassed } of this.#sites.values()) {
      if (!hasPassed) {
        const { verdict } = failures.find((failure) => failure.verdict.severity === 'error') ?? failures[0]!;
        findings.add(verdict.severity, verdict.problem);
        continue;
      }
      for (const { verdict, page } of failures.filter(({ isCertain }) => isCertain)) {
        const { problem } = verdict;
        const reason = `${problem.reason} It is rendered for ${page.file.file}.`;
        findings.add(verdict.severity, new MillraceError(problem.code, reason, { ...problem }));
      }
    }
  }
}
