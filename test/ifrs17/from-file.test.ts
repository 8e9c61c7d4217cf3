import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT, reserves, workspace } from '../support/cli.js';
import { workbookOf } from '../support/xlsx.js';
import { casesIn, filesOf, HEADER, measureFolder, rowsOf } from './cases.js';

const EXAMPLE = casesIn('published.json').find(({ id }) => id === 'ie2a');
const FILES = filesOf(EXAMPLE, { risk_adjustment: undefined });
const FLOWS = FILES['flows.csv'];
const GROUP = 'life/2021/remaining';

const measured = (flows, settings = {}, files = {}, end = 24) =>
  measureFolder(
    workspace({ ...filesOf(EXAMPLE, { risk_adjustment: undefined, ...settings }), 'flows.csv': flows, ...files }),
    end,
  );
const without = (pattern) =>
  FLOWS.split('\n')
    .filter((line) => !pattern.test(line))
    .join('\n');
const plus = (...rows) => `${FLOWS}${rows.join('\n')}\n`;
const ifrs17 = (cwd, ...flags) => reserves(['ifrs17', '--config', 'ifrs17.yaml', ...flags], { cwd });

test('the command gives the published figures, with no bases, portfolio or Redis', async () => {
  const cwd = workspace(FILES);
  const { groups, from, warnings } = JSON.parse((await ifrs17(cwd, '--period', '2022-12', '--json')).stdout);
  const { closing, statement } = groups[GROUP];
  expect([from, warnings, Math.round(closing.liability), Math.round(statement.profit)]).toEqual([
    '2021-12',
    [],
    283,
    183,
  ]);
  expect((await ifrs17(cwd, '--period', '2021')).stdout).toMatch(/life\/2021\/remaining +general +164\.7/);
  const explained = await reserves(['explain', '--group', GROUP, '--period', '2021', '--config', 'ifrs17.yaml'], {
    cwd,
  });
  expect(explained.stdout).toMatch(/7\. Release +-82\.37/);
  expect(await ifrs17(cwd, '--period', '2022-06')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no rows for 2022-06'),
  });
});

test('--write-expected keeps the rows that there are, marks those that it adds, and overwrites nothing', async () => {
  const cwd = workspace({ ...FILES, 'flows.csv': without(/^2022-12.*actual/) });
  expect((await ifrs17(cwd, '--period', '2022', '--write-expected')).stderr).toContain('exists already');
  expect((await ifrs17(cwd, '--period', '2022', '--write-expected', 'whole.csv')).code).toBe(0);
  const marked = readFileSync(join(cwd, 'whole.csv'), 'utf8').match(/^.*,expected$/gm);
  expect(marked).toEqual([
    `2022-12,${GROUP},actual,,premium,,,0,expected`,
    `2022-12,${GROUP},actual,,claims,,,200,expected`,
  ]);
  copyFileSync(join(cwd, 'whole.csv'), join(cwd, 'flows.csv'));
  const { results } = await measureFolder(cwd, 36);
  expect([results.not_actual, Math.round(results.groups[0].results.statement.profit)]).toEqual([['2022-12'], 143]);
});

test('--write-expected writes the decimal mark that the settings state', async () => {
  const flows = without(/^2022-12.*actual/)
    .replaceAll(',', ';')
    .replace(/(expected;;claims;2022-12);1;200/, '$1;0,25;200,5');
  const cwd = workspace({
    ...filesOf(EXAMPLE, { inputs: { file: 'flows.csv', decimal_mark: 'comma' } }),
    'flows.csv': flows,
  });
  await ifrs17(cwd, '--period', '2022', '--write-expected', 'whole.csv');
  copyFileSync(join(cwd, 'whole.csv'), join(cwd, 'flows.csv'));
  expect(readFileSync(join(cwd, 'flows.csv'), 'utf8')).toContain(';claims;2022-12;0,25;200,5;');
  expect((await measureFolder(cwd, 24)).results.groups[0].results.p100.claims_paid.incurred_pv).toBe(-200.5);
});

test("the manual's example runs as printed", async () => {
  const page = readFileSync(join(ROOT, 'docs/ifrs17.md'), 'utf8').split('## From a file alone')[1];
  const [yaml, curve, flows] = [...page.matchAll(/```\w+\r?\n(.*?)```/gs)].map(([, text]) => text);
  const { results } = await measureFolder(
    workspace({ 'ifrs17.yaml': yaml, 'curve.csv': curve, 'cash-flows.csv': flows }),
    60,
  );
  const csm = ((900 - 220 / 1.05 - 220 / 1.05 ** 2) * 1.05) / 2;
  expect(results.groups[0].results.closing.csm).toBeCloseTo(csm, 8);
  expect(page).toContain(`its CSM is ${csm.toFixed(2)}.`);
});

test('a gap between periods is noticed, wherever it is', async () => {
  const quarter = FLOWS.match(/^2022-12.*expected.*/gm)
    .join('\n')
    .replaceAll(/^2022-12/gm, '2023-03');
  const flows = plus(quarter, `2023-03,${GROUP},actual,,claims,,,0`);
  const files = { 'curves/2023-03.csv': FILES['curves/2022-12.csv'] };
  expect((await measured(flows, {}, files, 27)).warnings).toEqual([
    expect.stringMatching(/between 2021-12 and 2022-12.*12 months/),
  ]);
  expect((await measured(flows.replaceAll(/^2022-12/gm, '2022'), {}, files, 27)).warnings).toEqual([]);
  await expect(measured(flows.replaceAll(/^2022-12/gm, '2022-Q4'), {}, files, 27)).rejects.toThrow(
    /no rows for 2022-01/,
  );
});

describe('a file as users save it gives the clean result', () => {
  const rows = FLOWS.trim()
    .split('\n')
    .map((line) => line.split(','));
  const asMonth = (text) =>
    new Date(`${text}-01`)
      .toLocaleDateString('en', { month: 'short', year: '2-digit', timeZone: 'UTC' })
      .replace(' ', '-');
  const typed = (cell) =>
    /^\d{4}-\d\d$/.test(cell) ? new Date(`${cell}-01`) : /^\d+$/.test(cell) ? Number(cell) : cell;
  const byPeriod = (period) => [HEADER, ...FLOWS.split('\n').filter((line) => line.startsWith(period))].join('\n');
  test.each([
    ['with a mark, a title and Windows line ends', () => [`\ufeffCash flows\r\n${FLOWS.replaceAll('\n', '\r\n')}`]],
    [
      'in Indonesian forms',
      () => [
        FLOWS.replaceAll(',', ';')
          .replace(/;(\d+)$/gm, ';Rp $1,00')
          .replace(/^.*/, 'Periode;Kelompok;Jenis;Terbit;Tipe;Bulan;Waktu;Jumlah'),
      ],
    ],
    ['with months as Excel shows them', () => [FLOWS.replace(/\d{4}-\d\d/g, asMonth)]],
    ['with months as first days', () => [FLOWS.replace(/(\d{4})-(\d\d)/g, '01/$2/$1')]],
    ['with years as periods, in capitals', () => [FLOWS.replace(/^(\d{4})-12/gm, '$1').toUpperCase()]],
    ['with cash for the portfolio', () => [FLOWS.replaceAll(`${GROUP},actual`, 'life,actual')]],
    [
      'as a workbook',
      async () => [
        '',
        { inputs: 'flows.xlsx' },
        { 'flows.xlsx': await workbookOf({ Notes: [['Made up']], Flows: rows.map((row) => row.map(typed)) }) },
      ],
    ],
    [
      'as one file for each period',
      () => ['', { inputs: '{period}.csv' }, { '2021-12.csv': byPeriod('2021'), '2022-12.csv': byPeriod('2022') }],
    ],
  ])('%s', async (_, made) => {
    const [clean, saved] = [await measured(FLOWS), await measured(...(await made()))];
    expect([saved.results.groups, saved.warnings]).toEqual([clean.results.groups, []]);
  });
});

test.each([
  [without(/^2022-12.*actual/), /no actual cash for 2022-12.*life\/2021\/remaining/],
  [without(/^2022-12.*expected/), /cover still to come, and no expected rows for 2022-12/],
  [without(/^2022-12.*units/), /no coverage units/],
  [without(/^2022-12.*risk/), /no risk adjustment/],
  [without(/^2021-12/), /previous close of life\/2021\/remaining is missing/],
  [FLOWS.replace(/^(2022-12,life\/2021\/)remaining/gm, '$1resilient'), /life\/2021\/remaining has cover still to come/],
  [plus('2022-12,life/2020/remaining,actual,,premium,,,5'), /row \d+: life\/2020\/remaining has no balance/],
  [plus('2022-12,lif/2021/remaining,actual,,premium,,,5'), /"lif" is not under ifrs17.portfolios.*life/],
  [plus('2022-12,life/2021/good,actual,,premium,,,5'), /is not a group/],
  [plus('2022-12,life,actual,,claims,,,5'), /for this group, and for its whole portfolio too/],
  [plus(`2022-12,${GROUP},actual,,commission,,,5`), /the type "commission" is not known/],
  [plus(`2022-12,${GROUP},actual,,claims,,,`), /the amount "" is not a number/],
  [plus(`2022-12,${GROUP},actual,,claims,,,12,50`), /more values than there are headings/],
  [plus(`2022-12,${GROUP},actual,,claims,,,1.000`), /could be 1 or 1000/],
  [plus(`2022-12,${GROUP},actual,,claims,,,USD 5`), /marked USD, but is in IDR/],
  [plus(`2022-12,${GROUP},expected,,claims,2022-12,1,5`), /2022-12 is not after the period/],
  [plus(`2022-12,${GROUP},expected,,claims,2023,1,5`), /"2023" is not a month/],
  [plus(`2022-12,${GROUP},expected,,claims,2023-05,15,5`), /at must be from 0/],
  [plus(`2022-12,${GROUP},expected,,units,2023-05,1,-5`), /units cannot be negative/],
  [plus(`2022-12,${GROUP},new,2022-03,premium,2022-03,0,5`), /not of the cohort 2021/],
  [plus(`2022-12,${GROUP},new,2021-03,premium,2021-03,0,5`), /belong to an earlier close/],
  [plus(`2022-12,${GROUP},opening,,csm,,,5`), /opening rows belong only to the period of ifrs17.transition/],
  [plus(`2022-12,${GROUP},underlying,,return,,,5`), /has model: general, which has no underlying return/],
  [
    plus(`2022-12,${GROUP},incurred,,pv,,,5`, `2022-12,${GROUP},incurred,,pv,,,6`),
    /gives the incurred pv of .* already/,
  ],
  [FLOWS.replace('premium,2021-01,0,900', 'premium,2021-01,0,-900'), /premium rows that add up to less than 0/],
  [
    plus(`2022-12,${GROUP},incurred,,investment,,,50`),
    /incurred investment of life for 2022-12 is more than its incurred pv/,
  ],
  [plus(',Total,,,,,,5000'), /has no period/],
  [`In millions of rupiah\n${FLOWS}`, /not in whole units/],
  [FLOWS.replace('amount', 'amount,currency'), /A currency ends the group's name/],
])('fault %# stops it', (flows, cause) => expect(measured(flows)).rejects.toThrow(cause));

test('under year_to_date a year-end cannot be left out, and a variable fee needs its return', async () => {
  await expect(
    measured(
      FLOWS.replaceAll(/^2021-12/gm, '2021-11'),
      { interim: 'year_to_date' },
      { 'curves/2021-11.csv': FILES['curves/2021-12.csv'] },
    ),
  ).rejects.toThrow(/measured from the year-end 2021-12/);
  await expect(measured(FLOWS, { portfolios: { life: { model: 'vfa' } } })).rejects.toThrow(
    /no underlying return for 2021-12/,
  );
});

test.each([
  [without(/^2021-12.*actual,,premium/), /2021-12: No actual premium is given for life/, /2022-12: .*revenue below 0/],
  [FLOWS.replace('premium,,,900', 'premium,,,-900'), /premium of life is -900, where 900 was due/, /revenue below 0/],
  [plus(`2022-12,${GROUP},actual,,premium,,,900`), /premium of life is 900, where 0 was due/],
  [
    without(/^2021-12.*expected,,claims,2023/),
    /2021-12: .*far from.*claims 200, foreseen 400/,
    /claims 140, foreseen 0/,
  ],
  [plus(`2022-12,${GROUP},expected,,expenses,2023-12,1,-0.5`), /type of outgo that adds up to less than 0/],
  [plus(`2022-12,${GROUP},expected,,claims,2025-01,1,5`), /units of these groups end over a year before their claims/],
  [plus(...Array(3).fill(`2022-12,${GROUP},expected,,claims,2023-06,1,2`)), /both count. In all, 2 rows repeat/],
  [
    plus(...[2021, 2022].map((year) => `${year}-12,life,incurred,,pv,,,-50`)),
    /^2021-12 and 1 more: The incurred claims of life are below 0/,
  ],
  [plus(`2022-12,${GROUP},actual,,claims,,,150`), /repeats row \d+, and both count/],
  [plus(`2021-12,${GROUP},incurred,,pv,,,50`), /held incurred claims, and have no incurred rows now/],
  [FLOWS.replace('amount', 'amount,branch'), /not read: branch/],
  [FLOWS.replaceAll(GROUP, `${GROUP}/USD`), /groups in USD are discounted on the same curve/],
])('doubt %# is a warning', async (flows, ...doubts) =>
  expect((await measured(flows)).warnings).toEqual(doubts.map((doubt) => expect.stringMatching(doubt))),
);

test("a portfolio's cash is shared by the amounts due", async () => {
  const tripled = rowsOf(EXAMPLE, 'life/2021/resilient').map((row) => row.replace(/\d+$/, (amount) => 3 * amount));
  const flows = [...FLOWS.trim().split('\n'), ...tripled].filter((row) => !/^2021-12.*actual/.test(row));
  const { results } = await measured(
    [...flows, '2021-12,life,actual,,premium,,,4000', '2021-12,life,actual,,claims,,,600'].join('\n'),
    {},
    {},
    12,
  );
  const cash = results.groups.map(({ results: { p100 } }) => [p100.premiums.coverage, -p100.claims_paid.incurred_pv]);
  expect([cash, results.shared]).toEqual([
    [
      [1000, 150],
      [3000, 450],
    ],
    ['life'],
  ]);
});
