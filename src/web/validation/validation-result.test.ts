import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ErrorAllowance } from './results/error-allowance.ts';
import { ValidationError, ValidationResult } from './validation-result.ts';

const pathsOf = (result) => Object.keys(result.flattenedErrors);

test('results for one path share their errors, whenever they were taken', () => {
  const result = new ValidationResult();
  const [early, whole] = [result.forProperty('a').forProperty('b'), result.forProperty('a.b')];
  assert.equal(early.hasErrors(), false);
  whole.errors.push(new ValidationError('Wrong.', 1));
  early.addError('Worse.', 2);
  assert.equal(whole.errors.join(' '), 'Wrong. Worse.');
  assert.deepEqual([result.forProperty('a').hasErrors(), result.forProperty('b').hasErrors()], [true, false]);
});

test('errors are listed in the order of their properties', () => {
  const result = new ValidationResult();
  const author = result.forProperty('author');
  result.forProperty('title').addError('Wrong.', 1);
  author.forProperty('name').addError('Wrong.', 1);
  assert.deepEqual(pathsOf(result), ['author.name', 'title']);
});

test('a path may have any number of dots', () => {
  const [result, path] = [new ValidationResult(), `a${'.'.repeat(1_000_000)}`];
  result.forProperty(path).addError('Wrong.', 1);
  assert.deepEqual(pathsOf(result), [path]);
  assert.ok(result.forProperty(path).hasErrors());
});

test('an allowance keeps the first errors, and at least one', () => {
  for (const [limit, kept] of [
    [2, ['a', 'b']],
    [0, ['a']],
    [3, ['a', 'b', 'c']],
  ]) {
    const result = ValidationResult.within(new ErrorAllowance(limit));
    for (const name of 'abc') result.forProperty(name).addError('Wrong.', 1);
    assert.deepEqual([pathsOf(result), result.isCutShort], [kept, limit < 3]);
  }
});

test('within an allowance, errors repeat little of the input', () => {
  const input = '\0'.repeat(1_000_000);
  for (const [path, message, values] of [
    [input, 'Wrong.', []],
    ['a', '{0}', [input]],
    ['a', 'Wrong.', [[input]]],
  ]) {
    const result = ValidationResult.within(new ErrorAllowance(500));
    for (let index = 0; index < 20; index++) result.forProperty(path).forProperty(index).addError(message, 1, values);
    const json = JSON.stringify(result);
    assert.match(json, /"code":1/);
    assert.ok(json.length < 50_000 && pathsOf(result).join('').length < 2 * input.length);
  }
});
