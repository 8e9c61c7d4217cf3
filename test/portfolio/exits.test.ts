import { describe, expect, test } from 'vitest';
import { expectAs, readExtract } from '../support/extracts.js';

const LIFE = { product: 'LIFE', term: '' };
const as = (...statuses) => statuses.map((status) => ({ status }));

describe('with no status column', () => {
  test('an exit date and a reason', () =>
    expectAs(
      [
        ['2020-01-01', 'Death'],
        ['2025-12-31', 'Tebus'],
        ['2026-01-01', 'Lapse'],
        ['', 'In force'],
        ['', 'Lapse'],
        ['2021-03-15', 'Paid-up'],
        ['NA', 'NA'],
      ].map(([date, reason]) => ({ 'Exit Date': date, 'Exit Reason': reason })),
      as('died', 'surrendered', '', '', 'lapsed', 'paid_up', ''),
    ));

  test('a date for each cause, of which the earliest counts', () =>
    expectAs(
      [
        { 'Tgl Lapse': '20/01/2020', 'Tgl Meninggal': '20/05/2019' },
        { 'Tgl Tebus': '20/01/2020' },
        { 'Tgl Lapse': '20/01/2020' },
        {},
      ],
      as('died', 'surrendered', 'lapsed', ''),
    ));

  test('an exit date with no reason is excluded with a warning, which a default answers', async () => {
    const rows = [{ term_date: '2020-01-01' }, {}];
    await expectAs(rows, as('terminated', ''), { warnings: [/"term_date".*not why.*counts as a lapse/] });
    await expectAs(rows, as('surrendered', ''), { settings: 'defaults: { exit_reason: surrendered }' });
  });

  test('an expiry with no date, and a death in the last days of the term', () =>
    expectAs(
      [{ 'Exit Reason': 'Expired' }, { issue_date: '2006-01-01', 'Death Date': '2025-12-30' }],
      as('expired', 'died'),
    ));

  test('a reason that is not known', async () => {
    const rows = [{ exit_date: '2020-01-01', 'Termination Reason': 'NPP' }, { 'Termination Reason': 'NPP' }];
    await expectAs(rows, as('terminated', ''), {
      warnings: [/not why/, /"Termination Reason" has a word that is not known/],
    });
    await expectAs(rows, as('lapsed', 'lapsed'), { settings: 'values: { exit_reason: { NPP: lapsed } }' });
  });

  test.each(['1900-01-01', '0000-00-00', '0', '9999-12-31', '99991231', 'NaT', '-'])('%s is no exit', (date) =>
    expectAs([{ 'Termination Date': date }], [{}]),
  );

  test('a termination date that is the end of every term changes nothing', () => {
    const rows = [{}, { issue_date: '2006-01-01' }, { term: 10 }, LIFE, { issue_date: '2015-04-03' }];
    const dates = ['2035-03-15', '2025-12-31', '2025-03-14', '2079-03-15', '03/04/2035'];
    return expectAs(
      rows.map((row, at) => ({ ...row, 'Termination Date': dates[at], 'Exit Type': 'Maturity' })),
      rows,
    );
  });

  test.each(['Exit Reason', 'Keterangan'])('the paper end of cover for life hides no surrender under %s', (heading) =>
    expectAs([{ ...LIFE, 'Termination Date': '2079-03-15', [heading]: 'Surrender' }], [LIFE], {
      warnings: [/has a reason for leaving|"Keterangan" is ignored/],
    }),
  );

  test('a date that is unreadable, or before issue, is warned of', () =>
    expectAs(
      ['2010-01-01', '2020-02-31', ''].map((date) => ({ 'Exit Date': date })),
      [{}, {}, {}],
      {
        warnings: [/not a date on or after the issue date.*2 rows/],
      },
    ));

  test('a past date that can be read two ways stops the run', () =>
    expect(readExtract([{ 'Exit Date': '03/04/2020' }])).rejects.toThrow(/date_order/));

  test('a lapse that may have been reinstated is not taken as one', () =>
    expectAs([{ 'Lapse Date': '2020-01-01', 'Reinstatement Date': '2020-06-01' }], [{}], {
      warnings: [/"Lapse Date" is ignored.*columns\.exit_date/],
    }));

  test('one death does not end last-survivor cover', () => {
    const couple = { product: 'LEGACY', term: '', sex2: 'F', issue_age2: 30 };
    return expectAs([{ ...couple, 'Date of Death': '2020-01-01' }], [couple], { warnings: [/which of two lives/] });
  });

  test("a dead annuitant's guarantee is still owed", () => {
    const annuity = { product: 'PENSION', term: '', issue_date: '2020-03-15' };
    return expectAs([{ ...annuity, 'Death Date': '2024-01-01' }], [{ ...annuity, status: 'died' }]);
  });
});

describe('with a status column', () => {
  test('the exit date says when, so a policy that left after the valuation date is valued', () =>
    expectAs(
      [
        { status: 'Surrender', term_date: '2026-02-01' },
        { status: 'Death', term_date: '2025-02-01' },
        { status: 'Active', term_date: '' },
        { status: 'Active', term_date: '2025-12-31' },
      ],
      as('', 'died', '', ''),
    ));

  test('a termination date that is the end of the cover revives no lapsed policy', () =>
    expectAs(
      [
        { status: 'lapsed', issue_date: '2006-03-15', 'Termination Date': '2026-03-14' },
        { ...LIFE, status: 'lapsed', 'Termination Date': '2079-03-15' },
      ],
      as('lapsed', 'lapsed'),
    ));

  test('an exit over a year ahead is warned of, and believed once it is named', async () => {
    const rows = [{ status: 'lapsed', term_date: '2028-06-01' }];
    await expectAs(rows, as('lapsed'), { warnings: [/over a year after.*columns\.exit_date/] });
    await expectAs(rows, as(''), { settings: 'columns: { exit_date: term_date }' });
  });

  test('an exit date that can be read two ways stops nothing', () =>
    expectAs([{ status: 'lapsed', 'Exit Date': '03/04/2020' }], as('lapsed')));

  test('in force wins over an exit, with a warning', () =>
    expectAs([{ status: 'in_force', 'Lapse Date': '2020-01-01' }], as(''), {
      warnings: [/"Lapse Date" says that a policy has left/],
    }));

  test('a reason gives the cause of a bare termination', () =>
    expectAs([{ status: 'Terminated', 'Term Reason': 'Death' }, { status: 'Tidak Aktif' }], as('died', 'terminated')));

  test('a late word that is not known, under a probable heading, is warned of', async () => {
    const rows = [
      ...new Array(201).fill({ 'Policy State': 'Active' }),
      { 'Policy State': 'Lapsed' },
      { 'Policy State': 'Grace' },
    ];
    const { counts, warnings } = await readExtract(rows);
    expect(counts).toMatchObject({ valued: 202, excluded: 1 });
    expect(warnings).toEqual([expect.stringMatching(/"Policy State" has a word that is not known/)]);
  });

  test('a paid-up status dated later is warned of, unless the row says what came before', async () => {
    const row = { status: 'paid_up', status_date: '2030-03-15' };
    await expectAs([row], as(''), { warnings: [/paid-up status is dated after/] });
    await expectAs([{ ...row, previous_status: 'in_force' }], as(''));
  });
});
