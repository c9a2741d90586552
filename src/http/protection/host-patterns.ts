const LOCAL_HOST = /^(?:(?:.+\.)?localhost\.?|127(?:\.\d{1,3}){3}|\[::1\])$/;

/** Whether the name can only mean the visitor's own machine. */
export function isLocalHost(hostname: string): boolean {
  return LOCAL_HOST.test(hostname);
}

/** @param pattern In lower case: `example.com`, `*.example.com` or `*`. */
export function matchesHost(hostname: string, pattern: string): boolean {
  const name = hostname.replace(/\.$/, '');
  return pattern === '*' || (pattern.startsWith('*.') ? name.endsWith(pattern.slice(1)) : name === pattern);
}
