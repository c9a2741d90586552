import { decodeEntities } from '../../base/text/index.ts';

/** The attributes of an `input` or `button`, by their names in lower case. */
export type Control = ReadonlyMap<string, string>;

const CONTROL = /<(input|button)\s((?:[^>"']|"[^"]*"|'[^']*')*)>/gi;
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;
const TELLTALE = /password|formaction|formmethod|__method|\[@/i;

/**
 * The controls that take a password, or that have a say in where a form goes. They are read from its HTML, since
 * they need not come from ViewHelpers.
 */
export function notableControlsIn(html: string): Control[] {
  if (!TELLTALE.test(html)) return [];
  const tags = [...html.matchAll(CONTROL)].filter(([tag]) => TELLTALE.test(tag));
  return tags.map(([, tagName, attributes]) => {
    const control = new Map<string, string>();
    for (const [, name, ...values] of attributes!.matchAll(ATTRIBUTE)) {
      const value = values.join('').replaceAll(/&#0?39;/g, "'");
      if (!control.has(name!.toLowerCase())) control.set(name!.toLowerCase(), decodeEntities(value, false));
    }
    const usualType = tagName!.toLowerCase() === 'button' ? 'submit' : 'text';
    return control.set('type', control.get('type')?.toLowerCase() ?? usualType);
  });
}
