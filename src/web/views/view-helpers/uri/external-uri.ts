import { defineArguments, type ArgumentValues } from '../../../../fluid/index.ts';

export const EXTERNAL_URI_ARGUMENTS = defineArguments({
  uri: {
    type: 'string',
    required: true,
    nullable: true,
    default: '',
    description: 'The address. It is used as given, whatever its scheme.',
  },
  defaultScheme: { type: 'string', default: 'http', description: 'Put before an address that has no scheme.' },
});

// In "example.com:8080/a", what looks like a scheme is a host.
const SCHEME = /^[a-z\d+.-]+:(?!\d{1,5}(?:\/|$))/i;

export function externalUri({ uri, defaultScheme }: ArgumentValues<typeof EXTERNAL_URI_ARGUMENTS>): string {
  return defaultScheme === '' || SCHEME.test(uri) ? uri : `${defaultScheme}://${uri}`;
}
