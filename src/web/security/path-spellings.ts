import { unescape } from 'node:querystring';
import type { HttpRequest } from '../../http/index.ts';

const EXCLUSION = /\(\?<?!/;

/**
 * Several paths reach one route. Gives those against which a URI pattern is tried, so that none slips past it.
 *
 * @param baseUri The configured one. A proxy may have taken its path off that of a request, or not.
 */
export function spellingsFor(pattern: string, baseUri = '/'): (request: HttpRequest) => string[] {
  // What such a pattern leaves out, like the login form, it would match in a spelling that it was not written for.
  const excludes = EXCLUSION.test(pattern);
  const base = normalized(baseUri.replace(/^\w+:\/\/[^/]*/, ''));
  const namesBase = pattern.toLowerCase().replaceAll('\\', '').includes(base.slice(0, -1));
  return (request) => {
    const paths = [normalized(request.path)];
    if (base !== '/') {
      const below = normalized(`/${request.relativePath}`);
      if (!excludes || namesBase) paths.push(base + below.slice(1));
      if (!excludes || !namesBase) paths.push(below);
    }
    return paths.flatMap((path) => {
      const bare = path.replace(/\/$/, '');
      return excludes ? [path, bare] : [bare, `${bare}/`, withoutDefaultFormat(bare, request)];
    });
  };
}

/** Controllers are found in lower case, to which more letters turn than a regular expression knows. */
function normalized(path: string): string {
  return unescape(path).replaceAll(/\/+/g, '/').toLowerCase();
}

function withoutDefaultFormat(path: string, { routeValues }: HttpRequest): string {
  return String(routeValues?.['@format']).toLowerCase() === 'html' ? path.replace(/\.html$/, '') : path;
}
