import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { fixture, workspace } from '../support/cli.js';

async function settingsOf(basis, more = '') {
  const text = `bases: { b: { table: tmi-2019, interest: 4%, ${basis} } }\nproducts: { No: { benefit: Term, basis: b } }\n${more}`;
  return (await loadConfiguration(join(workspace({ 'close.yaml': text }), 'close.yaml'))).settings;
}

test('yaml-boolean-case', async () => {
  const { settings } = await loadConfiguration(fixture('cases/reading/yaml-boolean-case/close.yaml'));
  expect(settings.bases.b.cash_value_floor).toBe(false);
});

test.each([
  ['TRUE', true],
  ['Yes', true],
  ['on', true],
  ['False', false],
  ['NO', false],
  ['Off', false],
])('%s is %s', async (word, meaning) => {
  const more = `report: { run_off: ${word} }\nconsole: { behind_https: ${word} }`;
  expect(await settingsOf(`method: net_level, cash_value_floor: ${word}`, more)).toMatchObject({
    bases: { b: { cash_value_floor: meaning } },
    report: { run_off: String(meaning) },
    console: { behind_https: meaning },
  });
});

test("our words may be in any case, and the user's names stay as typed", async () => {
  const more = 'report: { run_off: Auto, detail_limit: ALL }\npacks: OJK\nlanguage: ID';
  expect(await settingsOf('method: CRVM, floor: None', more)).toMatchObject({
    bases: { b: { method: 'crvm', floor: 'none' } },
    products: { No: { benefit: 'term' } },
    report: { run_off: 'auto', detail_limit: 'all' },
    packs: ['ojk'],
    language: 'id',
  });
});

test('any other word is refused, with the choices', () =>
  expect(settingsOf('method: net_level, cash_value_floor: FLASE')).rejects.toThrow(/"FLASE" .* Did you mean false/));
