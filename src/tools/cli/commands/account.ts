import { cliError, commaSeparated, defineCommand, type CommandLine } from '../../../core/console/index.ts';
import { accountFactory, accountRepository, policyService, providerNames } from '../../../web/security/index.ts';
import { runUnitOfWork } from '../../../application/index.ts';

const DEFAULT_PROVIDER = 'DefaultProvider';

export const accountCreate = defineCommand({
  description:
    "Without a password it asks for one, or reads a line from a pipe. That keeps it out of the shell's history.",
  parameters: {
    identifier: { type: 'string', description: 'The name to log in with', required: true },
    password: { type: 'string', description: 'The password', positional: true },
    roles: { type: 'string', description: 'Such as Acme.Blog:Editor', multiple: true },
    provider: {
      type: 'string',
      description: 'The authentication provider',
      defaultText: `the only one, or ${DEFAULT_PROVIDER}`,
    },
  },
  async run({ identifier, password: typedPassword, roles: typedRoles, provider: typedProvider }, cli) {
    const kernel = await cli.boot();
    const roles = commaSeparated(typedRoles).map((role) => policyService(kernel).getRole(role).identifier);
    const provider = providerAmong(providerNames(kernel), typedProvider);
    const password = typedPassword ?? (await askForPassword(cli));
    if (password === '') throw cliError('COMMAND_ARGUMENT_INVALID', 'The password is empty.');
    await runUnitOfWork(kernel, async () => {
      const accounts = accountRepository(kernel);
      if (await accounts.findByAccountIdentifierAndAuthenticationProviderName(identifier, provider)) {
        throw cliError('COMMAND_FAILED', `The account "${identifier}" of ${provider} exists already.`);
      }
      accounts.add(await accountFactory(kernel).createAccountWithPassword(identifier, password, roles, provider));
    });
    cli.output.line(`Created the account "${identifier}" of ${provider}, with ${roles.join(', ') || 'no roles'}.`);
  },
});

/** An account of a provider that is not configured could never log in. */
function providerAmong(names: readonly string[], typed: string | undefined): string {
  const name = typed ?? (names.length === 1 ? names[0]! : DEFAULT_PROVIDER);
  if (names.includes(name)) return name;
  throw cliError('COMMAND_ARGUMENT_INVALID', `There is no authentication provider ${name}.`, {
    hint:
      names.length > 0
        ? `Give --provider with one of ${names.join(', ')}.`
        : 'Configure one in the setting Neos.Flow.security.authentication.providers.',
  });
}

async function askForPassword({ questions }: CommandLine): Promise<string> {
  const password = await questions.askHidden('Password:');
  if (!questions.isInteractive || password === (await questions.askHidden('Once more:'))) return password;
  throw cliError('COMMAND_FAILED', 'The two passwords differ.');
}
