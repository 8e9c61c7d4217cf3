import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Policy } from '../../src/portfolio/policy.js';
import { livesKey, MOST_PACKED_WORDS, packPolicy, termsKey, unpackPolicy } from '../../src/portfolio/policy-coding.js';
import { fieldsWith, POLICY_FIELDS } from '../../src/portfolio/policy-fields.js';
import { termsHash } from '../../src/valuation/movement/records.js';

// These go by the declaration, so a new field is tested as soon as it is declared.

const SEED = { seed: 20251231, numRuns: 2000 };

function valuesOf({ type, choices, initial, usual }) {
  if (choices) return fc.constantFrom(...choices);
  const other =
    type === 'real'
      ? fc.integer({ min: -90, max: 900 }).map((n) => n / 100)
      : fc.nat(type === 'whole' ? 4000 : 2 ** 31 - 1);
  const common = usual ? fc.nat(usual.count - 1).map((n) => n * usual.step) : fc.constant(initial);
  return fc.oneof({ weight: 8, arbitrary: common }, { weight: 1, arbitrary: other });
}

const declared = Object.entries(POLICY_FIELDS);
const policies = fc
  .record(Object.fromEntries(declared.map(([name, field]) => [name, valuesOf(field)])))
  .map((fields) => Object.assign(new Policy(), fields));

test.each(declared)('a change of %s shows in the keys of its roles, and in no other', (name, field) => {
  const has = (...roles) => roles.some((role) => field.roles.includes(role));
  const check = (policy, value) => {
    if (value === policy[name]) return;
    const changed = Object.assign(policy.copy(), { [name]: value });
    expect([livesKey, termsKey, termsHash].map((keyOf) => keyOf(changed) !== keyOf(policy))).toEqual([
      has('lives'),
      has('terms'),
      has('lives', 'terms', 'own'),
    ]);
  };
  fc.assert(fc.property(policies, valuesOf(field), check), { ...SEED, numRuns: 300 });
});

test.each([
  ['lives', livesKey],
  ['terms', termsKey],
])('two policies with one key of their %s are alike in all those fields', (role, keyOf) => {
  const byKey = new Map();
  for (const policy of fc.sample(policies, { ...SEED, numRuns: 20_000 })) {
    const values = fieldsWith(role)
      .map(([name]) => policy[name])
      .join();
    expect(byKey.get(keyOf(policy)) ?? values).toBe(values);
    byKey.set(keyOf(policy), values);
  }
  expect(new Set([...byKey.keys()].map((key) => typeof key))).toEqual(new Set(['number', 'string']));
});

test('a packed policy unpacks to the same fields, over whatever was there', () => {
  const check = (policy, other) => {
    const words = new Int32Array(1 + MOST_PACKED_WORDS);
    const floats = new Float64Array(words.buffer);
    const end = packPolicy(policy, words, floats, 1);
    expect(unpackPolicy(other, words, floats, 1)).toBe(end);
    for (const [name] of fieldsWith('lives', 'terms', 'own')) expect(other[name], name).toBe(policy[name]);
  };
  fc.assert(fc.property(policies, policies, check), SEED);
});
