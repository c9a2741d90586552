/** Syslog's severities. The index is the number that Flow's `LOG_…` constants stand for. */
export const SEVERITIES = ['emergency', 'alert', 'critical', 'error', 'warning', 'notice', 'info', 'debug'] as const;

export type Severity = (typeof SEVERITIES)[number];

/** Reads `4`, `warning` and `%LOG_WARNING%` alike, and the short forms such as `LOG_ERR`. */
export function parseSeverity(value: unknown): Severity | undefined {
  const name = String(value)
    .toLowerCase()
    .replace(/^%?log_|%$/g, '');
  if (/^\d$/.test(name)) return SEVERITIES[Number(name)];
  return name.length < 3 ? undefined : SEVERITIES.find((severity) => severity.startsWith(name));
}
