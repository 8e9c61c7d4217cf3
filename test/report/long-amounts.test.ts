import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { withThousands } from '../../src/money/money.js';
import { close, reserves, workspace } from '../support/cli.js';
import { readWorkbook, rowsOf } from '../support/libreoffice.js';

const [SUM, CASH, PREMIUM] = ['999999999999999999', '888888888888888888', '77777777777777777'];
const shown = (amount) => withThousands(`${amount}.00`);

const CONFIG = `currency: IDR
portfolio: { file: 'book-{period}.csv' }
bases:
  net: { table: tmi-2019, interest: 5%, method: net_level, cash_value_floor: true }
  gross: { table: tmi-2019, interest: 5%, method: gross_premium }
products:
  LIFE: { benefit: whole_life, basis: net }
  ENDOW: { benefit: endowment, basis: gross }
sensitivities: { up: { interest_shift: 1% } }
`;
const life = (id, sum, more = '0,1,') => `${id},LIFE,2010-03-15,M,35,${sum},,,${more}`;
const book = (...rows) =>
  [
    'policy_id,product,issue_date,sex,issue_age,sum_assured,term,gross_premium,cash_value,policy_count,status',
    ...[1, 2, 3, 4, 5, 6].map((id) => life(id, 5000)),
    life('net', SUM, `${CASH},1,`),
    `gross,ENDOW,2010-03-15,M,35,${SUM},30,${PREMIUM},,1,`,
    ...rows,
  ].join('\n');
const cwd = workspace({
  'config/close.yaml': CONFIG,
  'config/book-2025-11.csv': book(life('left', '555555555555555555'), life('altered', '444444444444444441')),
  'config/book-2025-12.csv': book(
    life('left', '555555555555555555', '0,1,lapsed'),
    life('altered', '444444444444444443'),
    life('appeared', '333333333333333333'),
  ),
  'config/book-2025-10.csv': book(life('three', '999999999999999999999999', '0,3,')),
});
const command = async (period, ...args) => (await reserves([...args, '--period', period], { cwd })).stdout;
let run: Awaited<ReturnType<typeof close>>;

beforeAll(async () => {
  await close(['--local'], { cwd, period: '2025-11' });
  run = await close(['--local'], { cwd });
});

test('the warning of an outlying sum gives every digit, also for one policy of a model point', async () => {
  expect(run.manifest.warnings.join()).toContain(`IDR ${shown(SUM)} is over 100 times the median of LIFE (policy net,`);
  expect(await command('2025-10', 'check')).toContain(`IDR ${shown('9'.repeat(24))} is over 100 times`);
});

test('policies.csv and the schedule give the sum, the cash value and the gross premium exactly', async () => {
  expect(run.csv('policies.csv').slice(6, 8)).toMatchObject([
    { sum_assured: `${SUM}.00`, reserve: `${CASH}.00` },
    { sum_assured: `${SUM}.00`, net_premium: `${PREMIUM}.00`, valuation_premium: `${PREMIUM}.00` },
  ]);
  const schedule = await command('2025-12', 'schedule', 'gross');
  for (const amount of [SUM, PREMIUM]) expect(schedule).toContain(shown(amount));
});

test('explain gives the gross premium exactly', async () => {
  expect(await command('2025-12', 'explain', 'gross')).toMatch(new RegExp(`this year's premium +${shown(PREMIUM)}\n`));
});

test('the movement carries every digit of a sum that left, appeared or was altered', () => {
  const { sum_assured } = JSON.parse(run.text('summary.json')).movement.find(({ product }) => product === 'LIFE');
  expect(sum_assured).toMatchObject({
    lapse: '-555555555555555555.00',
    appeared: '333333333333333333.00',
    alterations: '2.00',
    residual: '0.00',
  });
});

test('a row of the report with an amount that Excel rounds also has it as text', async () => {
  const report = await readWorkbook(run.path('reserve-report.xlsx'));
  const isLong = (cell) => typeof cell === 'number' && Math.abs(cell) > 1e16;
  const rows = report.worksheets
    .filter(({ name }) => name !== 'Chart data')
    .flatMap(({ name }) =>
      rowsOf(report, name)
        .filter((row) => row.some(isLong))
        .map((row) => ({ name, row })),
    );
  expect(rows.map(({ name }) => name)).toEqual(expect.arrayContaining(['Controls', 'Reconciliation', 'Sensitivities']));
  for (const { name, row } of rows) {
    const texts = row.flatMap((cell) => (typeof cell === 'string' && cell.match(/-?[\d,]+\.\d\d/g)) || []);
    const exact = texts.map((text) => Number(text.replaceAll(',', '')));
    expect(exact, `${name}: ${row}`).toEqual(expect.arrayContaining(row.filter(isLong)));
  }
  expect(rowsOf(report, 'Policies').find(([id]) => id === 'net')).toEqual(
    expect.arrayContaining([SUM, CASH].map(shown)),
  );
  expect(rowsOf(report, 'Controls').flat().join()).toContain(`= ${withThousands(run.manifest.totals.IDR.sum_assured)}`);
});

test.each([
  ['net', { 'Sum assured': SUM, 'Cash value': CASH, 'Reserve in the close': CASH }],
  ['gross', { 'Sum assured': SUM, 'Gross premium': PREMIUM }],
])('the workbook of the %s policy says that Excel rounds its amounts, and gives them exactly', async (id, amounts) => {
  expect(await command('2025-12', 'explain', id, '--xlsx')).toContain(`IDR ${shown(SUM)}`);
  const rows = rowsOf(await readWorkbook(join(cwd, `explain-${id}.xlsx`)), 'Policy');
  for (const [label, amount] of Object.entries(amounts)) {
    const note = rows.find(([first]) => first === label)[3];
    expect(note.replace(/B\d+/, 'B')).toBe(`Excel keeps 15 digits. Exactly: B = ${shown(amount)}`);
  }
});
