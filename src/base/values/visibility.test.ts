import assert from 'node:assert/strict';
import { it } from 'node:test';
import { declareFields, publicEntriesOf } from './visibility.ts';

it('keeps a field private though a later class of the same name has none', () => {
  class Namesake {
    title = 'shown';
    code = 'secret';
  }
  declareFields('Namesake', [{ name: 'code', visibility: 'private' }]);
  declareFields('Namesake', [{ name: 'title', visibility: 'public' }]);
  assert.deepEqual(publicEntriesOf(new Namesake()), [['title', 'shown']]);
});
