import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { YamlFile } from '../../src/files/yaml/yaml-file.js';
import { reserves, workspace } from '../support/cli.js';

const TOO_DEEP = 'lists and keys are nested deeper than the limit of 50 levels.';
const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join('\n');
const reading = (text) => () => new YamlFile('close.yaml', `# A comment\n${text}\n`);

/** Each gives a file of this many levels, and the line on which it passes 50. */
const FORMS = {
  'flow lists': [(levels) => '['.repeat(levels) + ']'.repeat(levels), 2],
  'flow mappings': [(levels) => `${'{a: '.repeat(levels)}x${'}'.repeat(levels)}`, 2],
  'pairs in flow lists': [
    (levels) => `${'[a: '.repeat(levels >> 1)}${levels % 2 ? '[]' : 'x'}${']'.repeat(levels >> 1)}`,
    2,
  ],
  'block lists': [(levels) => `${'- '.repeat(levels)}x\n- y`, 2],
  'block mappings': [(levels) => `${lines(levels, (at) => `${' '.repeat(at)}a:`)} x\nb: y`, 52],
  'explicit keys': [(levels) => `${'? '.repeat(levels)}x`, 2],
  aliases: [(levels) => lines(levels - 1, (at) => `k${at}: &a${at} [${at ? `*a${at - 1}` : 'x'}]`), 51],
  merges: [(levels) => lines(levels - 1, (at) => `k${at}: &a${at} {${at ? `<<: *a${at - 1}` : ''}}`), 51],
};

test.each(Object.entries(FORMS))('%s may be 50 levels deep, and no more', (_, [nested, line]) => {
  expect(reading(nested(50))).not.toThrow();
  for (const levels of [51, 1000]) {
    expect(reading(nested(levels))).toThrow(InputError);
    expect(reading(nested(levels))).toThrow(`close.yaml, line ${line}: ${TOO_DEEP}`);
  }
});

test.each([
  ['brackets that are never closed', `a: b\nc: ${'['.repeat(100_000)}`, 3],
  ['a second document', `a: b\n---\n${'- '.repeat(100_000)}x\n- y`, 4],
  ['brackets after a text of several lines', `a: |\n  one\n  two\nb: "one\n  two"\nc: ${'['.repeat(60)}`, 7],
])('%s are held to the limit', (_, text, line) => {
  expect(reading(text)).toThrow(`close.yaml, line ${line}: ${TOO_DEEP}`);
});

test.each(['a: &self\n  b: *self', 'a: &self\n  <<: *self', 'a: &self\n  - [*self]', 'a: &self\n  *self : b'])(
  'an alias inside its own value is refused: %j',
  (text) => expect(reading(text)).toThrow(`line 3: ${TOO_DEEP} The alias *self is inside the value`),
);

test('an anchor that is set again inside its value is no loop, and brackets in a text are no levels', () => {
  expect(reading(`a: &x [&x b, *x]\nc: *x\nd: "${'['.repeat(99)}" # ${'{'.repeat(99)}`)).not.toThrow();
});

test.each([['run --period 2025-12'], ['runs']])(
  '"%s" refuses a deep configuration with exit code 2',
  async (command) => {
    const cwd = workspace({ 'config/close.yaml': `company:\n${'- '.repeat(20_000)}x\nout: y\n` });
    expect(await reserves(command.split(' '), { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(`close.yaml, line 2: ${TOO_DEEP}`),
    });
  },
);
