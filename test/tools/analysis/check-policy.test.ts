import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import type { RequestExplanation } from '../../../src/tools/analysis/explain/request-explanation.ts';
import { BLOG, checkBlog, PRIVATE, soundBlog } from '../../support/checked-project.ts';
import { runMillrace } from '../../support/cli.ts';
import { createProject } from '../../support/project.ts';

const SHOW = `${PRIVATE}/Templates/Post/Show.html`;
const TARGETS = String.raw`privilegeTargets:
  Neos\Flow\Security\Authorization\Privilege\Method\MethodPrivilege:
    'Acme.Blog:Read': { matcher: 'method(Acme\Blog\Controller\PostController->showAction())' }
`;
const ROLES = `roles:
  'Acme.Blog:Reader': { privileges: [{ privilegeTarget: 'Acme.Blog:Read', permission: GRANT }] }
  'Acme.Blog:Editor': { parentRoles: ['Acme.Blog:Reader'] }
  'Acme.Blog:Banned': { privileges: [{ privilegeTarget: 'Acme.Blog:Read', permission: DENY }] }
`;

describe('the check of the policy', () => {
  it('reports each wrong target and role, and each matcher that matches nothing', async () => {
    const policy = String.raw`${TARGETS}    'Acme.Blog:Purge': { matcher: 'method(Acme\Blog\Controller\PostControler->.*Action())' }
    'Acme.Blog:Broken': { matcher: 'method(' }
    'Acme.Blog:Empty': {}
roles:
  'Acme.Blog:One': { privileges: [{ privilegeTarget: 'Acme.Blog:Empty', permission: GRANT }] }
  'Acme.Blog:Two': { privileges: [{ privilegeTarget: 'Acme.Blog:Raed', permission: GRANT }] }
  'Acme.Blog:Three': { parentRoles: ['Acme.Blog:None'] }`;
    assert.deepEqual((await checkBlog({ 'Configuration/Policy.yaml': policy })).found, [
      'error POINTCUT_UNUSED Policy.yaml:4',
      'error POINTCUT_SYNTAX Policy.yaml:5',
      'error POLICY_INVALID Policy.yaml:6',
      'error POLICY_INVALID Policy.yaml:9',
      'error POLICY_INVALID Policy.yaml:10',
    ]);
  });

  it('reports the roles and targets in templates that do not exist', async () => {
    const lines = [
      '<f:security.ifAccess privilegeTarget="Acme.Blog:Read" /><f:security.ifAccess privilegeTarget="{target}" />',
      '<f:security.ifHasRole role="Editor" /><f:security.ifHasRole role="Anonymous" />',
      '<f:security.ifAccess privilegeTarget="Acme.Blog:Write" />',
      '<f:security.ifHasRole role="Admin" />',
    ];
    assert.deepEqual(
      (await checkBlog({ 'Configuration/Policy.yaml': TARGETS + ROLES, [SHOW]: lines.join('\n') })).found,
      ['error CHECK_POLICY_NAME_UNKNOWN Show.html:3', 'error CHECK_POLICY_NAME_UNKNOWN Show.html:4'],
    );
  });

  it('misses nothing that a broken file defines', async () => {
    const { found } = await checkBlog({
      [`${BLOG}/Configuration/Policy.yaml`]: `${TARGETS}[`,
      'Configuration/Policy.yaml': ROLES,
      [SHOW]: '<f:security.ifAccess privilegeTarget="Acme.Blog:Read" />',
    });
    assert.deepEqual(found, ['error CONFIGURATION_SYNTAX Policy.yaml:4']);
  });
});

it('millrace explain shows the privileges around an action, with the roles on either side', async () => {
  const rootPath = createProject({ ...soundBlog, 'Configuration/Policy.yaml': TARGETS + ROLES });
  const { output } = await runMillrace(rootPath, ['explain', '/posts/1', '--json']);
  const { privileges, advice } = JSON.parse(output) as RequestExplanation;
  assert.deepEqual(
    privileges!.map(({ privilegeTarget, line, grantedTo, deniedTo }) => [privilegeTarget, line, grantedTo, deniedTo]),
    [['Acme.Blog:Read', 3, ['Acme.Blog:Reader', 'Acme.Blog:Editor'], ['Acme.Blog:Banned']]],
  );
  assert.deepEqual(advice, []);
});
