import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadConfiguration } from '../../src/basis/configuration.js';
import { SeenIds } from '../../src/close/seen-ids.js';
import { Money } from '../../src/money/money.js';
import { Catalogue } from '../../src/portfolio/catalogue.js';
import { fingerprint } from '../../src/portfolio/fingerprint.js';
import { Policy } from '../../src/portfolio/policy.js';
import { CsvWriter, csvText, unguarded } from '../../src/valuation/csv-writer.js';
import { Valuers } from '../../src/valuation/valuers/valuers.js';
import { SAMPLE_CONFIG } from '../support/cli.js';

const SEED = { seed: 20251231, numRuns: 3000 };

test('money written as bytes is what decimal.js prints', () => {
  const nearPower = fc.tuple(fc.nat(15), fc.integer({ min: -2, max: 2 }), fc.integer({ min: -9, max: 9 }));
  const minor = fc.oneof(
    fc.maxSafeInteger(),
    fc.integer(),
    nearPower.map(([power, step, times]) => times * 10 ** power + step),
    fc.bigInt({ min: -(10n ** 30n), max: 10n ** 30n }),
  );
  fc.assert(
    fc.property(minor, fc.nat(6), (units, decimals) => {
      const csv = new CsvWriter(1);
      csv.number(units, decimals);
      csv.endRow();
      expect(String(csv.written())).toBe(`${new Money(String(units)).div(10 ** decimals).toFixed(decimals)}\n`);
    }),
    SEED,
  );
});

test('guarded text never starts a formula, and reads back as it was', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."'=+-@a") }), (text) => {
      expect(csvText(text)).not.toMatch(/^[=+\-@]/);
      expect(unguarded(csvText(text))).toBe(text);
    }),
    SEED,
  );
});

test('fingerprints find the repeats that a Map of the ids finds', () => {
  const key = (text) => ({ bytes: Buffer.from(text), start: 0, end: text.length });
  const rows = 200_000;
  const words = new Int32Array(4 * rows);
  const firstRows = new Map();
  const expected = [];
  for (let row = 1; row <= rows; row++) {
    // Squares repeat, and the place where the id ends and the coverage starts moves.
    const text = `POL${(row * row) % 150_001}`;
    const [id, coverage] = [text.slice(0, text.length - (row % 3)), text.slice(text.length - (row % 3))];
    fingerprint(key(id), key(coverage), words, 4 * row - 4);
    words[4 * row - 1] = row;
    if (firstRows.has(`${id} ${coverage}`)) expected.push([row, firstRows.get(`${id} ${coverage}`)]);
    else firstRows.set(`${id} ${coverage}`, row);
  }
  expect(expected.length).toBeGreaterThan(1000);
  expect(new SeenIds().add(words)).toEqual(expected);
});

test('a contract is built once, until the cache reaches its bound', async () => {
  const { assumptions } = await loadConfiguration(SAMPLE_CONFIG);
  const [on] = new Catalogue(assumptions).all;
  const policy = (issueAge) => Object.assign(new Policy(), { on, issueAge, months: 240, term: 20 });
  const valuers = new Valuers(assumptions.tables, 20251231, 0, 50_000);
  const first = valuers.of(policy(30));
  expect(valuers.of(policy(30))).toBe(first);
  for (let issueAge = 31; issueAge < 70; issueAge++) valuers.of(policy(issueAge));
  expect(valuers.of(policy(30))).not.toBe(first);
  expect(valuers.of(policy(30)).atAnniversary(policy(30), 7)).toEqual(first.atAnniversary(policy(30), 7));
});
