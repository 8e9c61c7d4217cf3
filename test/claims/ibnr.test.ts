import { describe, expect, test } from 'vitest';
import { verifyRun } from '../../src/verify/verify-run.js';
import {
  BY_YEARS,
  CLAIM,
  checkClaims,
  claimsFolder,
  closeClaims,
  OWN,
  OWN_CLAIMS,
  replaceRegister,
} from '../support/claims.js';
import { closeIn } from '../support/in-process.js';
import { formulasOf, readWorkbook, recalculated, rowsOf } from '../support/libreoffice.js';
import { skipWithout } from '../support/programs.js';

const AT_75 = { ...BY_YEARS, confidence: '75%' };
const BF = { ...AT_75, method: 'bornhuetter_ferguson' };
const BY_ORIGIN = {
  2021: 2600,
  2022: 2800,
  2023: 2500,
  2024: 3000,
  '2025-Q1': 800,
  '2025-Q2': 800,
  '2025-Q3': 800,
  '2025-Q4': 800,
};
const LEAVE_OUT = { leave_out: [{ origin: '2023-06', reason: '=A strike' }] };
const SET = { tail: 1.05, factors: [{ development: 1, factor: 2, reason: 'Slower since the merger' }] };

// The IBNR by origin, then its total, standard error and margin, from the same script as OWN.
const CASES = [
  ['the chain ladder', AT_75, OWN.reserves, OWN.reserve, OWN.standard_error, OWN.margins['75%']],
  [
    'an origin left out',
    { ...AT_75, ...LEAVE_OUT },
    ['0.00', '45.55', '201.91', '635.45', '1617.96'],
    '2500.87',
    '223.45',
    '144.49',
  ],
  [
    'a set factor and a tail',
    { ...AT_75, ...SET },
    ['130.00', '193.57', '326.50', '830.69', '2367.45'],
    '3848.21',
    '324.57',
    '210.45',
  ],
  [
    'Bornhuetter-Ferguson',
    { ...BF, expected: 3000 },
    ['0.00', '46.15', '243.08', '637.99', '1651.81'],
    '2579.03',
    '303.38',
    '193.09',
  ],
  [
    'expected claims by period',
    { ...BF, expected: { IDR: BY_ORIGIN } },
    ['0.00', '43.08', '202.56', '637.99', '1761.93'],
    '2645.56',
    '303.38',
    '193.42',
  ],
];
const closes = new Map();
function closeOf(ibnr) {
  if (!closes.has(ibnr)) closes.set(ibnr, closeClaims(OWN_CLAIMS, { ibnr: { health: ibnr } }));
  return closes.get(ibnr);
}

test.each(CASES)(
  '%s gives its worked figures, and verifies',
  async (_, settings, byOrigin, ibnr, standard_error, claims_margin) => {
    const run = await closeOf(settings);
    const [{ triangle }] = run.summary.claims.ibnr;
    expect(triangle.origins.map((origin) => origin.ibnr)).toEqual(byOrigin);
    expect([triangle.standard_error, run.warnings]).toEqual([standard_error, []]);
    expect(run.technical_reserves.IDR).toMatchObject({ ibnr, claims_margin });
    expect(await verifyRun(run.path('../..'), run.run_id)).toMatchObject({ problems: [], claims_recomputed: 15 });
  },
);

test("the report prints each of the actuary's choices with its reason", async () => {
  const sheets = await Promise.all(
    [CASES[1], CASES[2]].map(async ([, settings]) =>
      rowsOf(await readWorkbook((await closeOf(settings)).path('reserve-report.xlsx')), 'Triangle health IDR').flat(),
    ),
  );
  expect(sheets[0]).toContain('2023-01 – 2023-12 is left out of the factors: =A strike');
  expect(sheets[1]).toContain('The factor from development 1 to 2 is set to 2: Slower since the merger');
});

describe.skipIf(skipWithout('soffice'))('recalculated in LibreOffice', () => {
  const ibnrIn = (workbook) => {
    const rows = rowsOf(workbook, 'Triangle health IDR').slice(-6);
    return rows.map((row) => row[3].toFixed(2));
  };

  test("each triangle's formulas give the worked figures, and every other formula its stored one", async () => {
    const paths = await Promise.all(
      CASES.map(async ([, settings]) => (await closeOf(settings)).path('reserve-report.xlsx')),
    );
    const workbooks = await recalculated(paths);
    for (const [at, [, , byOrigin, ibnr]] of CASES.entries()) {
      expect(ibnrIn(workbooks[at]).slice(1)).toEqual([...byOrigin.slice(1), ibnr]);
      for (const { sheet, address, result = 0 } of formulasOf(await readWorkbook(paths[at]))) {
        const found = workbooks[at].getWorksheet(sheet).getCell(address).result ?? 0;
        expect([sheet, address, found]).toEqual([
          sheet,
          address,
          typeof result === 'number' ? expect.closeTo(result, 6) : result,
        ]);
      }
    }
  });

  test('an origin that is switched off in the sheet gives the IBNR of leaving it out', async () => {
    const path = (await closeOf(AT_75)).path('reserve-report.xlsx');
    const sheet = (await readWorkbook(path)).getWorksheet('Triangle health IDR');
    const row = sheet.getColumn(1).values.indexOf('2023-01 – 2023-12');
    const switchOff = (xml) =>
      xml.includes('SUMPRODUCT') ? xml.replace(new RegExp(`(<c r="B${row}"[^>]*><v>)1`), '$10') : xml;
    const [workbook] = await recalculated([path], switchOff);
    expect(ibnrIn(workbook).at(-1)).toBe('2500.87');
  });
});

test('origins count back from the valuation date, and an older claim is in no triangle but is outstanding', async () => {
  const rows = [
    ['2025-05-31', '2025-06-01', 7],
    ['2025-06-01', '2025-08-31', 100],
    ['2025-08-31', '2025-09-01', 50],
    ['2025-09-01', '2025-11-30', 200],
  ].map(([incurred_date, reported_date, amount]) => ({
    ...CLAIM,
    claim_id: amount,
    incurred_date,
    reported_date,
    amount,
  }));
  const run = await closeIn(
    claimsFolder(rows, { ibnr: { method: 'chain_ladder', grain: 'quarter', periods: 2 } }),
    '2025-11',
  );
  expect(run.summary.claims.ibnr[0].triangle.origins).toMatchObject([
    { from: '2025-06', to: '2025-08', amounts: ['100.00', '150.00'] },
    { from: '2025-09', to: '2025-11', amounts: ['200.00'] },
  ]);
  expect(run.technical_reserves.IDR).toMatchObject({ outstanding_claims: '357.00', ibnr: '100.00' });
});

test("a share is of the claims incurred in the last twelve months, and the reinsurer's part follows theirs", async () => {
  const rows = [
    { claim_id: 1, incurred_date: '2024-12-31', amount: 9000 },
    { claim_id: 2, incurred_date: '2025-01-01', amount: 3000, ceded_share: 0.5 },
    { claim_id: 3, amount: 1000, paid_date: '2025-12-20' },
    { claim_id: 4, amount: 5000, declined_date: '2025-12-20' },
  ];
  const run = await closeClaims(
    rows.map((row) => ({ ...CLAIM, ...row })),
    { ibnr: { method: 'share_of_claims', share: '10%' } },
  );
  expect(run.summary.claims.ibnr).toMatchObject([
    { reported: '4000.00', ibnr: '400.00', ceded_ibnr: '150.00', margin: '0.00' },
  ]);
  expect((await verifyRun(run.path('../..'), run.run_id)).problems).toEqual([]);
});

describe("last period's estimate", () => {
  const claim = (claim_id, incurred_date, reported_date, amount, more = {}) => ({
    ...CLAIM,
    claim_id,
    incurred_date,
    reported_date,
    amount,
    ...more,
  });

  test('runs off against what was paid, revised, declined and reported since', async () => {
    const paid = [
      claim('a', '2025-10-05', '2025-10-20', 100, { paid_date: '2025-10-30' }),
      claim('b', '2025-10-06', '2025-11-10', 50, { paid_date: '2025-11-30' }),
    ];
    const open = (id, amount, more) => claim(id, '2025-11-02', '2025-11-20', amount, more);
    const before = [
      ...paid,
      open('part', 120, { paid_amount: 20, paid_date: '2025-11-25' }),
      open('grows', 50),
      open('declined', 30),
    ];
    const folder = claimsFolder(before, { ibnr: { method: 'chain_ladder', grain: 'month', periods: 2 } });
    await closeIn(folder, '2025-11');
    replaceRegister(folder, [
      ...paid,
      open('part', 120, { paid_date: '2025-12-10' }),
      open('grows', 80),
      open('declined', 30, { declined_date: '2025-12-02' }),
      claim('late', '2025-11-28', '2025-12-03', 70),
      claim('new', '2025-12-01', '2025-12-03', 999),
    ]);
    const run = await closeIn(folder, '2025-12');
    // The IBNR then was 200 × (150/100 − 1).
    const held = { outstanding_then: '180.00', ibnr_then: '100.00' };
    const since = {
      paid_since: '100.00',
      still_outstanding: '80.00',
      reported_since: '70.00',
      still_ibnr: '0.00',
      surplus: '30.00',
    };
    expect(run.summary.claims.run_off).toEqual([{ currency: 'IDR', line: 'health', ...held, ...since }]);
    expect(rowsOf(await readWorkbook(run.path('reserve-report.xlsx')), 'Claims')).toContainEqual([
      'IDR',
      'Health',
      180,
      100,
      100,
      80,
      70,
      0,
      30,
    ]);
  });

  test('counts the payment of a claim that the opening register lacked', async () => {
    const folder = claimsFolder([claim('A', '2025-10-01', '2025-10-20', 100)]);
    await closeIn(folder, '2025-11');
    const missed = { ...claim('B', '2025-10-01', '2025-11-20', 70), paid_date: '2025-12-15' };
    replaceRegister(folder, [claim('A', '2025-10-01', '2025-10-20', 100), missed]);
    const { summary, warnings } = await closeIn(folder, '2025-12');
    expect(summary.claims.run_off).toMatchObject([{ paid_since: '70.00', surplus: '-70.00' }]);
    expect(warnings).toContainEqual(expect.stringContaining('that the opening run did not hold'));
  });

  test('leaves no surplus where every month is reported alike, though the origins are quarters', async () => {
    const month = (back) => new Date(Date.UTC(2025, 11 - back, 15)).toISOString().slice(0, 10);
    const rows = Array.from({ length: 24 }, (_, back) =>
      [500, 300, 200].map((amount, lag) => claim(`${back} ${lag}`, month(back), month(back - lag), amount)),
    );
    const folder = claimsFolder(rows.flat(), { ibnr: { method: 'chain_ladder', grain: 'quarter', periods: 4 } });
    await closeIn(folder, '2025-11');
    const [runOff] = (await closeIn(folder, '2025-12')).summary.claims.run_off;
    expect(runOff).toMatchObject({
      ibnr_then: '700.00',
      reported_since: '500.00',
      still_ibnr: '200.00',
      surplus: '0.00',
    });
  });
});

const from = (year) => OWN_CLAIMS.filter(({ reported_date }) => reported_date >= year);

test.each([
  ['no method for a line', OWN_CLAIMS, { endowment: BY_YEARS }, 'claims.ibnr gives it no method, so nothing is held'],
  ['no claim in the latest origin', OWN_CLAIMS.slice(0, -1), BY_YEARS, 'holds nothing for 2025-01 to 2025-12'],
  ['a register that starts late', from('2023'), BY_YEARS, 'No claim was reported before 2023-12'],
  [
    'a register that stops early',
    OWN_CLAIMS.filter((claim) => !from('2025').includes(claim)),
    BY_YEARS,
    'No claim was reported from 2025-01 on',
  ],
  [
    'a triangle that is too short',
    OWN_CLAIMS,
    { ...BY_YEARS, periods: 3 },
    'Claims of 405.00 were reported later than the triangle is long',
  ],
  [
    'an origin that has rolled off',
    OWN_CLAIMS,
    { ...BY_YEARS, leave_out: [{ origin: 2020, reason: 'x' }] },
    'leave_out names 2020',
  ],
  [
    'a factor for a currency with no claims',
    OWN_CLAIMS,
    { ...BY_YEARS, factors: [{ development: 1, factor: 2, reason: 'x', currency: 'IRD' }] },
    'has a choice for IRD',
  ],
  [
    'a margin that the skew takes away',
    OWN_CLAIMS,
    { ...BY_YEARS, confidence: '51%' },
    'below the mean, and the margin is 0',
  ],
  [
    'factors below 1',
    OWN_CLAIMS,
    { ...BY_YEARS, factors: [{ development: 4, factor: 0.5, reason: 'x' }] },
    'The IBNR is below zero',
  ],
])('%s is warned of', async (_, rows, ibnr, warning) => {
  expect((await checkClaims(rows, { ibnr })).warnings).toContainEqual(expect.stringContaining(warning));
});

test.each([
  ['a choice with no reason', { ...BY_YEARS, leave_out: [{ origin: 2023 }] }, /leave_out.*reason/],
  ['a factor past the triangle', { ...BY_YEARS, factors: [{ development: 5, factor: 1.1, reason: 'x' }] }, /Use tail/],
  ['no expected claims', BF, /expected/],
  [
    'expected claims that miss a month',
    { ...BF, expected: { ...BY_ORIGIN, '2025-Q4': undefined } },
    /no amount for 2025-01 to 2025-12/,
  ],
  ['expected claims that overlap', { ...BF, expected: { ...BY_ORIGIN, 2025: 1 } }, /overlap/],
  ['expected claims in another currency', { ...BF, expected: { USD: 1 } }, /no amounts in IDR/],
  [
    'a confidence with no triangle',
    { method: 'share_of_claims', share: 0.1, confidence: 0.75 },
    /confidence.*not a known key/,
  ],
  ['a misspelt method', { method: 'chainladder' }, /chain_ladder/],
  ['a misspelt line', { helth: BY_YEARS }, /health/],
])('%s is refused', async (_, ibnr, message) => {
  await expect(checkClaims(OWN_CLAIMS, { ibnr })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test('one set of expected claims does not serve two lines', async () => {
  const rows = [...OWN_CLAIMS, { ...CLAIM, product: 'P' }];
  await expect(checkClaims(rows, { ibnr: { ...BF, expected: 1 } })).rejects.toThrow(
    'the same expected claims to endowment and health',
  );
});
