import assert from 'node:assert/strict';
import { it } from 'node:test';
import { discriminatorValueOf, joinColumnNameOf, joinTableNameOf, tableNameOf } from './naming.ts';

const LONG = 'TYPO3\\Flow\\Security\\Authorization\\Resource\\SecurityPublishingConfiguration';

it('cuts a long table name as Flow does', () => {
  assert.equal(tableNameOf(LONG), 'typo3_flow_security_authorization_resource_securitypublis_861cb');
  assert.equal(
    joinTableNameOf(LONG, 'allowedRoles'),
    'typo3_flow_security_authorization_resou_861cb_allowedroles_join',
  );
  assert.equal(joinTableNameOf(LONG, 'p'.repeat(70)).length, 63);
});

it('names join columns and types after the package and the model', () => {
  assert.equal(joinColumnNameOf('Acme\\Library\\Domain\\Model\\Book'), 'library_book');
  assert.equal(joinColumnNameOf('Acme\\Library\\Domain\\Model\\Media\\Disc'), 'library_media_disc');
  assert.equal(joinColumnNameOf('Neos\\Flow\\Security\\Account'), 'flow_security_account');
  assert.equal(discriminatorValueOf('Neos\\Party\\Domain\\Model\\Person'), 'neos_party_person');
});
