import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RollForward } from '../../src/actuarial/roll-forward.js';
import { addMonths, fromDayNumber } from '../../src/calendar/dates.js';
import { positionAt } from '../../src/calendar/policy-time.js';
import { LaterPositions, Positions } from '../../src/calendar/positions.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { CsvWriter, csvText, unguarded } from '../../src/files/text/csv-writer.js';
import { countLines } from '../../src/files/text/text-file.js';
import { Money } from '../../src/money/money.js';
import { Catalogue } from '../../src/portfolio/catalogue.js';
import { fingerprint } from '../../src/portfolio/fingerprint.js';
import { Policy } from '../../src/portfolio/policy.js';
import { SeenIds } from '../../src/portfolio/seen-ids.js';
import { indonesianCsv } from '../../src/sample/indonesia/extract.js';
import { QuickValuer } from '../../src/valuation/valuers/quick-valuer.js';
import { Figures } from '../../src/valuation/valuers/valuer.js';
import { Valuers } from '../../src/valuation/valuers/valuers.js';
import { fixture, ROOT, SAMPLE_CONFIG } from '../support/cli.js';
import { policiesIn } from '../support/read-policies.js';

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
    fc.property(minor, fc.constantFrom(0, 2, 2, 2, 3, 6), (units, decimals) => {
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
  const [productBasis] = new Catalogue(assumptions).all;
  const policy = (issueAge) => Object.assign(new Policy(), { productBasis, issueAge, months: 240, frequency: 1 });
  const valuers = new Valuers(assumptions.tables, 20251231, 0, 50_000);
  const first = valuers.of(policy(30));
  expect(valuers.of(policy(30))).toBe(first);
  for (let issueAge = 31; issueAge < 70; issueAge++) valuers.of(policy(issueAge));
  expect(valuers.of(policy(30))).not.toBe(first);
  expect(valuers.of(policy(30)).atAnniversary(policy(30), 7)).toEqual(first.atAnniversary(policy(30), 7));
});

test('a valuer that policies share gives each what its own would', async () => {
  const template = (name) => readFileSync(join(ROOT, 'config/indonesia', name), 'utf8');
  const rates = readdirSync(join(ROOT, 'config/indonesia/rates')).map((name) => `rates/${name}`);
  const improving = 'improvement: { rate: 1%, from: 2019 }\n    claims: immediate';
  const policies = await policiesIn({
    'close.yaml': template('close.yaml').replace('claims: immediate', improving),
    'book.csv': [...indonesianCsv(20_000, 20251231, '1')].join(''),
    ...Object.fromEntries(rates.map((name) => [name, template(name)])),
  });
  const figuresOf = (valuer, policy) => {
    const figures = new Figures();
    valuer.value(policy, 20251231, figures);
    return [figures, valuer.bestEstimate?.reserveAt(policy, 20251231), valuer.notices];
  };
  const met = new Set();
  const later = policies.filter(({ valuer }) => valuer.contract && met.size === met.add(valuer).size).slice(0, 400);
  expect(later).toHaveLength(400);
  for (const { policy, valuer, tables } of later)
    expect(figuresOf(valuer, policy)).toEqual(figuresOf(new Valuers(tables, 20251231).of(policy), policy));
});

test('a remembered position is the position', () => {
  const day = fc.integer({ min: 0, max: 22_000 });
  fc.assert(
    fc.property(
      day,
      fc.array(fc.tuple(day, fc.constantFrom(1, 2, 3, 4, 6, 12)), { size: 'large' }),
      (today, policies) => {
        const date = fromDayNumber(today);
        const positions = new Positions(date);
        // Four years apart, two policies share a row of the table; a leap day has its own.
        for (const [age, frequency] of policies.flatMap(([days, m]) => [
          [days, m],
          [days + 1461, m],
          [days + 365, m],
        ])) {
          const issue = fromDayNumber(today - age);
          expect(positions.at(issue, frequency)).toMatchObject(positionAt(issue, date, frequency));
        }
      },
    ),
    { ...SEED, numRuns: 40 },
  );
});

test("a position on a later anniversary of the date is that day's own, over leap days and past 2100", () => {
  const day = fc.oneof(
    fc.integer({ min: 19_000, max: 21_000 }).map(fromDayNumber),
    fc.constantFrom(20240229, 20250228),
  );
  const issue = fc.oneof(
    fc.integer({ min: 9000, max: 19_000 }).map(fromDayNumber),
    fc.constantFrom(20200229, 20190228),
  );
  const policies = fc.array(fc.tuple(issue, fc.constantFrom(1, 2, 4, 12), fc.nat(100)), { size: 'large' });
  fc.assert(
    fc.property(day, policies, (date, each) => {
      const later = new LaterPositions(date);
      for (const [issued, m, years] of each)
        expect(later.at(issued, m, years)).toMatchObject(positionAt(issued, addMonths(date, 12 * years), m));
    }),
    { ...SEED, numRuns: 40 },
  );
});

function runOffOf(valuer, policy, date) {
  const reserves = [];
  valuer.runOff(policy, date, (years, reserve) => reserves.push(`${years} ${reserve}`));
  return reserves.join();
}

test("the quick valuer gives the plain valuer's figures bit for bit, and its movement to rounding", async () => {
  const { assumptions } = await loadConfiguration(fixture('mixed/close.yaml'));
  const [opening, closing] = [20241130, 20251231];
  const valuers = new Valuers(assumptions.tables, closing, opening);
  const terms = fc.record({
    productBasis: fc.constantFrom(...new Catalogue(assumptions).all),
    issueDate: fc.integer({ min: 5000, max: 20_050 }).map(fromDayNumber),
    issueAge: fc.nat(98),
    issueAge2: fc.nat(70),
    sex: fc.constantFrom('M', 'F'),
    months: fc.integer({ min: 1, max: 60 }).map((years) => 12 * years),
    premiumMonths: fc.nat(25).map((years) => 12 * years),
    frequency: fc.constantFrom(1, 2, 3, 4, 6, 12),
    paidUp: fc.boolean(),
  });
  let quickOnes = 0;
  fc.assert(
    fc.property(terms, (stated) => {
      const policy = Object.assign(new Policy(), stated, stated.productBasis.kind.term === 'never' && { months: 0 });
      const [plain, quick] = [valuers.of(policy), valuers.borrow(policy)];
      if (!(quick instanceof QuickValuer)) return void expect(quick).toEqual(plain);
      quickOnes++;
      const [[figures, roll], [quickFigures, quickRoll]] = [plain, quick].map((valuer) => {
        const results = [new Figures(), new RollForward()];
        valuer.value(policy, closing, results[0]);
        valuer.roll(policy, opening, closing, results[1]);
        return results;
      });
      expect([quickFigures, quick.years, quick.notices]).toEqual([figures, plain.years, plain.notices]);
      expect(runOffOf(quick, policy, closing)).toEqual(runOffOf(plain, policy, closing));
      for (const [line, amount] of Object.entries(roll)) expect(quickRoll[line]).toBeCloseTo(amount, 13);
    }),
    { ...SEED, numRuns: 8000 },
  );
  expect(quickOnes).toBeGreaterThan(2000);
});

test('lines counted four bytes at a time are the lines', () => {
  fc.assert(
    fc.property(
      fc.uint8Array({ min: 8, max: 14, size: 'large' }),
      fc.constantFrom(13, 13, 138, 141),
      fc.nat(4),
      (raw, thirteen, skip) => {
        const bytes = Buffer.from(raw.map((byte) => (byte === 13 ? thirteen : byte)).buffer).subarray(skip);
        expect(countLines(bytes)).toBe(bytes.toString('latin1').split(/\r\n|\r|\n/).length - 1);
      },
    ),
    { ...SEED, numRuns: 300 },
  );
});
