import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sumOf } from '../../src/money/money.js';
import { approveRun } from '../../src/record/approve.js';
import { HEADER, SIMPLE_CONFIG } from '../support/books.js';
import { workspace } from '../support/cli.js';
import { closeIn } from '../support/in-process.js';
import { readWorkbook, rowsOf } from '../support/libreoffice.js';

const book = (sum, sex = 'M') => `${HEADER}
1,LIFE,2010-07-01,F,28,${sum},,20,
2,TERM,2020-03-01,${sex},40,250000000,15,,`;
const BOOKS = { 'book.csv': book(500_000_000), 'corrected.csv': book(450_000_000), 'bad.csv': book(500_000_000, 'X') };
const RATES = 'period,currency,rate\n2025-12,IDR,0.00005\n2026-01,IDR,0.00005\n2026-02,IDR,0.00005';

function company(settings = '') {
  const folder = workspace({ 'close.yaml': SIMPLE_CONFIG + settings, 'rates.csv': RATES, ...BOOKS });
  const close = (period, file = 'book.csv', options = {}) =>
    closeIn(folder, period, { portfolio: join(folder, file), ...options });
  async function approved(period, file?) {
    const run = await close(period, file);
    await approveRun(join(folder, 'reports'), run.run_id, 'Chief actuary', 'Agreed');
    return run;
  }
  return { close, approved };
}

const reserveOf = (run) => sumOf(run.csv('policies.csv').map(({ reserve }) => reserve)).toNumber();
const inWords = (run, locale = 'en-US') => reserveOf(run).toLocaleString(locale, { minimumFractionDigits: 2 });
const naming = ({ warnings }, { run_id }) => warnings.filter((warning) => warning.includes(run_id));

/** The Summary's first comparison, the row under it, and December in the trend. */
async function summaryOf(run, [name, title] = ['Summary', 'Reserves']) {
  const workbook = await readWorkbook(run.path('reserve-report.xlsx'));
  const rows = rowsOf(workbook, name);
  const [headings, figures, [under]] = rows.slice(rows.findIndex(([first]) => first === title) + 1);
  const [, , , reserve, , standing] = rows.find((row) => row[1] === '2025-12');
  return { workbook, headings, figures, under, trend: [reserve, standing] };
}

test('an annual close that is approved late, with other reserves, is a warning and a note beside the year-end', async () => {
  const { close, approved } = company();
  const monthly = await approved('2025-12');
  await approved('2026-01');
  const same = await approved('2025');
  const before = await close('2026-02');
  const plain = await summaryOf(before);
  expect(naming(before, same)).toEqual([]);
  expect([plain.headings[6], plain.under, plain.trend[1]]).toEqual([
    'Reserve at\n2025-12-31',
    'Change since 2026-01-31',
    'Approved',
  ]);

  const annual = await approved('2025', 'corrected.csv');
  const february = await close('2026-02');
  const { workbook, headings, figures, under, trend } = await summaryOf(february);
  expect(naming(february, annual)).toEqual([expect.stringContaining(`--previous ${annual.run_id}`)]);
  expect([headings[6], figures[6]]).toEqual(['Reserve at\n2025-12-31\nmonthly close', reserveOf(monthly)]);
  expect(trend).toEqual([reserveOf(monthly), 'Approved, monthly close']);
  expect(under).toContain(`those of the monthly close (run ${monthly.run_id}, approved)`);
  expect(under).toMatch(new RegExp(`annual close \\(run ${annual.run_id}, approved\\).*IDR ${inWords(annual)}`));

  // The note moves nothing down to the warnings.
  const placeOfRead = (own) => own.getWorksheet('Summary').getColumn('A').values.indexOf('Read');
  expect(placeOfRead(workbook)).toBe(placeOfRead(plain.workbook));

  expect(naming(await close('2026-01'), annual)).toHaveLength(1);
  const logged = inWords(annual);
  rmSync(annual.directory, { recursive: true });
  expect((await summaryOf(await close('2026-02'))).under).toContain(logged);
});

test('where the year-end and the trend have different closes of one date, each says which', async () => {
  const { close, approved } = company();
  const monthly = await approved('2025-12');
  const annual = await approved('2025', 'corrected.csv');
  const january = await close('2026-01', 'corrected.csv', { previous: annual.run_id });
  const february = await close('2026-02', 'corrected.csv');
  for (const [run, column] of [
    [january, 4],
    [february, 6],
  ]) {
    const { headings, figures, under, trend } = await summaryOf(run);
    expect([headings[column], figures[column]]).toEqual(['Reserve at\n2025-12-31\nannual close', reserveOf(annual)]);
    expect(trend).toEqual([reserveOf(monthly), expect.stringContaining('Approved, monthly close')]);
    expect(under).toContain(inWords(monthly));
    expect(naming(run, monthly)).toHaveLength(1);
  }
});

test('two runs of one close are told apart by their ids, and one that is not approved is no such warning', async () => {
  const { close } = company('language: id');
  const first = await close('2025-12');
  await close('2026-01');
  const second = await close('2025-12', 'corrected.csv');
  const february = await close('2026-02');
  const { headings, under, trend } = await summaryOf(february, ['Ringkasan', 'Cadangan']);
  expect(headings[6]).toBe(`Cadangan per\n2025-12-31\nproses ${first.run_id.slice(-4)}`);
  expect(trend).toEqual([reserveOf(second), expect.stringContaining(`proses ${second.run_id.slice(-4)}`)]);
  expect(under).toContain(inWords(second, 'id-ID'));
  expect(naming(february, second)).toEqual([]);
});

test('a figure of an incomplete run is marked wherever it is compared', async () => {
  const { close } = company('packs: [ojk]');
  await close('2025-12', 'bad.csv');
  const marked = (workbook, name) =>
    rowsOf(workbook, name)
      .flat()
      .filter((cell) => /\n(INCOMPLETE|TIDAK LENGKAP)$/.test(cell));
  const heading = 'Reserve at\n2025-12-31\nINCOMPLETE';

  const run = await close('2026-01');
  const january = await summaryOf(run);
  expect(marked(january.workbook, 'Summary')).toEqual([heading, 'Opening reserve\nINCOMPLETE']);
  expect(marked(january.workbook, 'By product')).toEqual([heading]);
  expect(marked(await readWorkbook(run.path('ojk-pack.xlsx')), 'Rincian Cadangan Premi')).toHaveLength(1);

  const february = await summaryOf(await close('2026-02'));
  expect(marked(february.workbook, 'Summary')).toEqual([heading]);
  expect(marked(february.workbook, 'By product')).toEqual([]);
  for (const { under, workbook } of [january, february]) {
    expect(under).toContain('The run at 2025-12-31 is INCOMPLETE. Its rejected rows (1)');
    expect(rowsOf(workbook, 'Movement').flat()).toContainEqual(expect.stringContaining(under));
  }
});

test("the whole company's comparison is marked too, and the note gives the other close's converted total", async () => {
  const { close, approved } = company('reporting_currency: USD\nexchange_rates: rates.csv');
  await approved('2025-12', 'bad.csv');
  await close('2026-01');
  const annual = await approved('2025');
  const { workbook, under } = await summaryOf(await close('2026-02'));
  const rows = rowsOf(workbook, 'Summary');
  const at = rows.findIndex((row) => row.includes('Exchange differences'));
  expect([rows[at][5], rows[at + 2][0]]).toEqual(['Reserve at\n2025-12-31\nmonthly close\nINCOMPLETE', under]);
  const dollars = (reserveOf(annual) / 20_000).toLocaleString('en-US', {
    minimumFractionDigits: 2,
    maximumFractionDigits: 2,
  });
  expect(under).toContain(`USD ${dollars} for the whole company`);
});
