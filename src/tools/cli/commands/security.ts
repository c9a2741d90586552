import { cliError, commaSeparated, defineCommand, JSON_OPTION } from '../../../core/console/index.ts';
import { controllerCatalog, declaredSignatureOf } from '../../../web/mvc/index.ts';
import { ANONYMOUS, EVERYBODY, policyService } from '../../../web/security/index.ts';

const PERMISSION_STYLES = { GRANT: 'green', DENY: 'red', ABSTAIN: 'yellow' } as const;

export const showEffectivePolicy = defineCommand({
  description:
    'Access needs a GRANT and no DENY, so ABSTAIN refuses too. The roles count together with their parents, and with ' +
    'those that every visitor or every account has.',
  parameters: {
    privilegeType: {
      type: 'string',
      description: 'Only targets of this type, such as Method or Entity',
      positional: true,
    },
    roles: {
      type: 'string',
      description: 'Such as Acme.Blog:Editor',
      multiple: true,
      defaultText: 'an anonymous visitor',
    },
    json: JSON_OPTION,
  },
  async run({ privilegeType, roles: typedRoles, json }, cli) {
    const { output } = cli;
    const policy = policyService(await cli.prepare());
    const given = commaSeparated(typedRoles).map((identifier) => policy.getRole(identifier).identifier);
    const isAnonymous = given.every((identifier) => identifier === ANONYMOUS || identifier === EVERYBODY);
    const { roles, permissions } = isAnonymous ? policy.anonymous : policy.authenticatedWith(given);
    const types = new Set(['Method', 'Entity', ...policy.privilegeTargets.map(({ type }) => shortTypeOf(type))]);
    const wanted = [...types].filter((type) => type.toLowerCase() === shortTypeOf(privilegeType ?? type).toLowerCase());
    if (wanted.length === 0) {
      const hint = `Choose one of ${[...types].join(', ')}.`;
      throw cliError('COMMAND_ARGUMENT_INVALID', `There is no type of privilege "${privilegeType}".`, { hint });
    }
    const privileges = policy.privileges
      .filter(({ target }) => wanted.includes(shortTypeOf(target.type)))
      .map((privilege) => ({
        privilegeTarget: privilege.target.identifier,
        type: shortTypeOf(privilege.target.type),
        parameters: privilege.parameters,
        permission: permissions.get(privilege) ?? 'ABSTAIN',
      }));
    const identifiers = roles.map(({ identifier }) => identifier);
    if (json) return output.json({ roles: identifiers, privileges });
    output.line(`Roles: ${identifiers.join(', ')}\n`);
    if (privileges.length === 0) return output.line('The policy has no such privilege targets.');
    const rows = privileges.map(({ privilegeTarget, type, parameters, permission }) => [
      Object.keys(parameters).length > 0 ? `${privilegeTarget} ${JSON.stringify(parameters)}` : privilegeTarget,
      type,
      output.style(PERMISSION_STYLES[permission], permission),
    ]);
    output.table(rows, ['Privilege target', 'Type', 'Permission']);
  },
});

export const showUnprotectedActions = defineCommand({
  description: 'An action that is covered only under a condition is listed too, since it is open to all otherwise.',
  parameters: { json: JSON_OPTION },
  async run({ json }, cli) {
    const kernel = await cli.prepare();
    const actions = controllerCatalog(kernel)
      .all.flatMap((controller) => [...controller.actions.values()])
      .map((action) => declaredSignatureOf(kernel, action))
      .filter(({ privileges }) => privileges.every(({ isConditional }) => isConditional))
      .map(({ className, methodName, privileges }) => ({
        className,
        methodName,
        conditionalTargets: privileges.map(({ privilegeTarget }) => privilegeTarget),
      }));
    if (json) return cli.output.json(actions);
    if (actions.length === 0) return cli.output.line('The policy covers every action.');
    const rows = actions.map(({ className, methodName, conditionalTargets }) => [
      `${className}->${methodName}()`,
      conditionalTargets.length > 0 ? `unless the condition of ${conditionalTargets.join(' or ')} holds` : '',
    ]);
    cli.output.table(rows);
  },
});

/** `Millrace\MethodPrivilege` and Flow's name for it give `Method`. */
function shortTypeOf(type: string): string {
  return type.replace(/^.*\\/, '').replace(/(?<=.)Privilege(?:Interface)?$/i, '');
}
