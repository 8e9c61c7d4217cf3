import ExcelJS from 'exceljs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/sample/random.js';
import { checked, configured, GROSS, NET, valuing } from '../support/one-policy.js';

const ENDOWMENT = { benefit: 'endowment', surrender_values: [0, 0.1, 0.2] };
const withLapses = (text, settings = {}, name = 'l.csv') =>
  valuing(ENDOWMENT, { ...GROSS, lapse: { file: name, ...settings } }, { [name]: text });
const reserveAt = async (lapse, row = {}) => (await valuing(ENDOWMENT, { ...GROSS, lapse }))(row).reserve;

const onLapses = (more = {}) => ({
  bases: { b: { ...GROSS, lapse: { file: 'l.csv', ...more } } },
  products: { P: { ...ENDOWMENT, basis: 'b' } },
});

describe('the row that a policy takes', () => {
  test('is the first that matches, for seeded files and policies', async () => {
    const random = new Random('rows');
    const whole = (from, to) => from + Math.floor(random.next() * (to - from + 1));
    const pick = (...choices) => choices[whole(0, choices.length - 1)];
    const span = (from, to) =>
      pick(
        ['*', 0, 999],
        ['', 0, 999],
        ...[whole(from, to)].flatMap((a) => [
          [`${a}`, a, a],
          [`${a}+`, a, 999],
          [`${a}-${a + 4}`, a, a + 4],
        ]),
      );
    const word = (...words) => pick('*', '*', ...words);
    let [files, matched] = [0, 0];
    while (files < 6) {
      const rules = Array.from({ length: 7 }, (_, at) => ({
        year: span(1, 15),
        age: span(30, 60),
        term: span(8, 22),
        score: span(1, 6),
        sex: word('M', 'F'),
        channel: word('bank', 'agency'),
        rate: (at + 1) / 50,
      }));
      const lines = rules.map(({ year, age, term, score, sex, channel, rate }) => [
        year[0],
        age[0],
        term[0],
        score[0],
        sex,
        channel,
        rate,
      ]);
      const text = ['policy_year,age,term,score,sex,channel,lapse', ...lines, '*,*,*,*,*,*,0.01'].join('\n');
      const value = await withLapses(text).catch(
        (error) => expect(error.message).toMatch(/can never match/) && undefined,
      );
      if (!value) continue;
      files++;
      for (let count = 0; count < 6; count++) {
        const row = { sex: pick('M', 'F'), issue_age: whole(25, 50), term: whole(8, 25) };
        const own = { score: whole(1, 9), channel: pick('bank', 'agency', 'web') };
        const within = ([, from, to], number) => number >= from && number <= to;
        const list = Array.from({ length: row.term }, (_, t) => {
          const meets = ({ year, age, term, score, sex, channel }) =>
            within(year, t + 1) &&
            within(age, row.issue_age + t) &&
            within(term, row.term) &&
            within(score, own.score) &&
            ['*', row.sex].includes(sex) &&
            ['*', own.channel].includes(channel);
          return rules.find(meets)?.rate ?? 0.01;
        });
        matched += Number(list.slice(5).some((rate) => rate !== 0.01));
        expect(value({ ...row, ...own }).reserve, text).toBe(await reserveAt(list, row));
      }
    }
    expect(matched).toBeGreaterThan(12);
  });

  test.each([
    ['Channel\nBANK', { channel: ' bank ' }, { channel: 'web' }],
    ['branch\n007', { branch: 7 }, { branch: 70 }],
    ['band\n18-25', { band: '18-25' }, { band: 26 }],
    ['Jenis Kelamin\nWanita', { sex: 'F' }, { sex: 'M' }],
    ['currency\nRp', {}, { currency: 'USD' }],
    ['frequency\nBulanan', {}, { frequency: 1 }],
    ['status\npaid up', { status: 'paid_up' }, {}],
    ['issue_year\n2019-2020', {}, { issue_date: '2021-01-01' }],
    ['sum_assured\n>100000000', { sum_assured: 100_000_000.01 }, { policy_count: 5 }],
    ['term\n11', { term: '', term_months: 121 }, { term: 10 }],
    ['premium_term\n20', {}, { premium_term: 19 }],
    ['premium_term\n1', { frequency: 'single' }, {}],
  ])('%j is met by %j and not by %j', async (key, meets, other) => {
    const [heading, cell] = key.split('\n');
    const value = await withLapses(`${heading},lapse\n${cell},20%\n*,2%\n`);
    const plain = ({ channel, branch, band, ...row }) => row;
    expect(value(meets).reserve).toBe(await reserveAt(0.2, plain(meets)));
    expect(value(other).reserve).toBe(await reserveAt(0.02, plain(other)));
  });

  test('a term for life is the word life, and the years until the table ends', async () => {
    const row = { term: '', issue_age: 41 };
    const on = (lapse, files) => valuing({ benefit: 'whole_life' }, { ...GROSS, lapse }, files);
    const expected = (await on(0.2))(row).reserve;
    // The last age of the table is 111.
    for (const cell of ['life', '71', '30+'])
      expect((await on('l.csv', { 'l.csv': `term,lapse\n${cell},20%\n*,0\n` }))(row).reserve).toBe(expected);
  });
});

describe('a missing row', () => {
  test('rejects the policy, naming the file and the keys', async () => {
    const value = await withLapses('channel,policy_year,lapse\nbank,*,5%\n*,1-7,5%\n');
    expect(value({ channel: 'web' })).toMatchObject({
      outcome: 'rejected',
      code: 'no_assumption',
      reason: 'l.csv has no row for channel web, policy_year 8. Add one that gives its lapse.',
    });
    expect(value({ channel: 'web', term: 7 }).outcome).toBe('valued');
  });

  test('is not needed for a year that is past, or in which the rate does not apply', async () => {
    expect((await withLapses('policy_year,lapse\n6+,5%\n'))().reserve).toBe(await reserveAt(0.05));
    const value = await valuing(
      ENDOWMENT,
      { ...GROSS, commission: 'c.csv' },
      { 'c.csv': 'policy_year,share\n1-10,5%\n' },
    );
    expect([10, 11].map((premium_term) => value({ premium_term }).outcome)).toEqual(['valued', 'rejected']);
    expect(value({ status: 'paid_up' }).outcome).toBe('valued');
  });

  test('of a past year is needed for a net premium', async () => {
    const value = await valuing(
      ENDOWMENT,
      { ...NET, mortality_multiplier: 'm.csv' },
      { 'm.csv': 'policy_year,k\n2+,1.5\n' },
    );
    expect(value().reason).toMatch(/m.csv has no row for policy_year 1\./);
  });
});

describe('a file as people save it gives the clean result', () => {
  const CLEAN = [0.25, 0.125, 0.125, 0.125, 0.125, 0.125, 0.125, 0.04];

  test.each([
    ['semicolons and decimal commas', 'policy_year;lapse\r\n1;0,25\r\n2-7;0,125\r\n8+;0,04\r\n', {}],
    ['per cent in the heading', 'Policy Year,Lapse (%)\n1,25\n2 - 7,12.5\n>=8,4\n', {}],
    ['per mille', 'Tahun Polis\trate\n1\t250\n2 s/d 7\t125\n*\t40\n', { unit: 'per_mille' }],
    [
      'titles, remarks and blanks',
      '\ufeffExample rates,,\n# by year\n\npolicy_year,lapse,\n1,25%,\n2–7,"12,5%",\n,4%,\n,,\n',
      {},
    ],
    ['other figures beside it', 'policy_year,lapse,other\n1,0.25,0.5\n2-7,0.125,1\n8+,0.04,1\n', { value: 'Lapse' }],
    [
      'a column of notes',
      'policy_year,lapse,note\n1,0.25,new\n2-7,0.125,\n8+,0.04,\n',
      { value: 'lapse', keys: ['policy_year'] },
    ],
    ['UTF-16', Buffer.from('\ufeffpolicy_year,lapse\n1,25%\n2-7,12.5%\n8+,4%\n', 'utf16le'), {}],
  ])('%s', async (_, text, settings) => {
    for (const issue_date of ['2025-03-15', '2020-03-15'])
      expect((await withLapses(text, settings))({ issue_date }).reserve).toBe(await reserveAt(CLEAN, { issue_date }));
  });

  test('a workbook, whose range may have become a date', async () => {
    const saved = async (range) => {
      const workbook = new ExcelJS.Workbook();
      workbook.addWorksheet('Notes').addRow(['Example']);
      const sheet = workbook.addWorksheet('Lapses');
      sheet.addRows([
        ['policy_year', 'lapse'],
        [1, 0.25],
        [range, 0.125],
        ['8+', 0.04],
      ]);
      sheet.getColumn(2).numFmt = '0.0%';
      return Buffer.from(await workbook.xlsx.writeBuffer());
    };
    const row = { issue_date: '2025-03-15' };
    expect((await withLapses(await saved('2-7'), { sheet: 'Lapses' }, 'l.xlsx'))(row).reserve).toBe(
      await reserveAt(CLEAN, row),
    );
    await expect(withLapses(await saved('2-7'), {}, 'l.xlsx')).rejects.toThrow(
      'It has the sheets Notes, Lapses. Name one',
    );
    await expect(withLapses(await saved(new Date('2025-07-02')), { sheet: 'Lapses' }, 'l.xlsx')).rejects.toThrow(
      /Line 3: .* is a date/,
    );
  });

  test('an amount with a mark of thousands is settled, or refused', async () => {
    const upkeep = (per_policy, files = {}) =>
      valuing(ENDOWMENT, { ...GROSS, expenses: { renewal: { per_policy } } }, files);
    const files = { 'u.csv': 'sex;amount\nM;Rp 36.000\nF;Rp 48.000\n' };
    await expect(upkeep('u.csv', files)).rejects.toThrow(/Line 2: .* Set decimal_mark/);
    const expected = (await upkeep(36_000))().reserve;
    expect((await upkeep({ file: 'u.csv', decimal_mark: 'comma' }, files))().reserve).toBe(expected);
    expect((await upkeep('u.csv', { 'u.csv': 'sex;amount\nM;36.000\nF;1.048.000\n' }))().reserve).toBe(expected);
  });
});

describe('a bad file stops the run, with its name and line', () => {
  test.each([
    ['policy_year,lapse\n1,25\n', /Line 2: lapse "25" is out of range: 25 would mean 2500%.* set unit/],
    ['policy_year,lapse\n1,5%\n2,\n', /Line 3: lapse "" is blank/],
    ['policy_year,lapse\n1,5%\n2,n/a\n', /Line 3: .* is not a number/],
    ['policy_year,lapse\n1,-5%\n', /Line 2: .* out of range/],
    ['policy_year,lapse\n1,0,25\n2+,0,1\n', /Line 2 has a cell under no heading/],
    ['policy_year,lapse\n1,5%\n02-May,5%\n', /Line 3: .* is a date/],
    ['policy_year,lapse\n1,5%\n45779,5%\n', /Line 3: .* can never match. If Excel/],
    ['policy_year,lapse\n5-2,5%\n', /Line 2: .* runs backwards/],
    ['policy_year,lapse\n0,5%\n', /Line 2: .* counts from 1/],
    ['policy_year,lapse\n1.5,5%\n', /Line 2: .* whole number/],
    ['policy_year,lapse\nfirst,5%\n', /Line 2: .* is not a number, a range/],
    ['sex,lapse\nX,5%\n', /Line 2: .* can never match. Write M or F/],
    ['channel,policy_year,lapse\n*,1-5,5%\nbank,2,9%\n', /Line 3 can never match, because line 2 would/],
    ['policy_year,lapse\n1-3,5%\n4+,4%\n2-6,9%\n', /Line 4 can never match, because lines 2, 3 would/],
    ['policy_year,lapse\n1,5%\n1,6%\n', /Line 3 can never match/],
    ['lapse,policy_year\n5%,1\n', /last column is the key policy_year/],
    ['Rates per 1000\npolicy_year,lapse\n1,0.5\n', /may give the unit/],
    ['issue_date,lapse\n<2020-01-01,9%\n*,5%\n', /Line 2: .* is a date.* issued_from/],
    ['sold,lapse\n>=01/01/2020,9%\n*,5%\n', /Line 2: .* is a date/],
    ['sold,lapse\n>= 1 Januari 2020,9%\n*,5%\n', /Line 2: .* is a date/],
    ['sum_assured,lapse\n< 2 M,9%\n*,5%\n', /Line 2: .* is not an amount/],
    ['duration,lapse\n0,9%\n*,5%\n', /duration would keep today's value/],
    ['age,male,female\n0-99,5%,4%\n', /a column for each sex/],
    ['policy_year,lapse per bulan\n*,0.5%\n', /suggests monthly figures/],
    ['policy_year,lapse\n1,20%\n*,0.5\n', /Line 3: .* has no % sign/],
    ['1,5%\n2,4%\n', /needs a row of headings/],
    ['policy_year,lapse\n', /no rows/],
    ['', /is empty/],
  ])('%j', async (text, message) => {
    const error = await withLapses(text).catch((thrown) => thrown);
    expect(error.message).toMatch(/bases.b.lapse: The rate file l.csv cannot be used/);
    expect(error.message).toMatch(message);
  });

  test('a value that names no column', () =>
    expect(withLapses('policy_year,lapse\n*,5%\n', { value: 'lapses' })).rejects.toThrow(/Did you mean lapse\?/));

  test('a key that matches no column of the portfolio', () =>
    expect(checked(onLapses(), { 'l.csv': 'chanel,lapse\n*,5%\n' }, [{ channel: 'bank' }])).rejects.toThrow(
      /l.csv has the key "chanel", which matches no column of the portfolio. Did you mean channel\?/,
    ));

  test('check names the headings that serve as keys', async () => {
    const lapses = { 'l.csv': 'sales channel,sex,term,lapse\n*,*,*,5%\n' };
    const { key_headings } = await checked(onLapses(), lapses, [{ 'Sales Channel': 'bank' }]);
    expect(key_headings).toEqual(['Sales Channel']);
  });

  test('a column that could be a key or figures', () =>
    expect(
      checked(onLapses({ value: 'lapse' }), { 'l.csv': 'age,floor,lapse\n0-50,2.5%,5%\n51+,3.5%,4%\n' }, [
        { floor: '2.5%' },
      ]),
    ).rejects.toThrow(/"floor" in the rate file l.csv could be a key/));
});

test('a product or a word that nothing has is warned of, and a key is not listed as ignored', async () => {
  const files = { 'l.csv': 'product,smoker,lapse\nPP,*,9%\n*,Y,7%\n*,*,5%\n' };
  const { warnings, reading } = await checked(onLapses(), files, [{ smoker: 'Yes' }, { smoker: 'No' }]);
  expect(warnings).toEqual([
    expect.stringMatching(/no product PP \(line 2\)/),
    expect.stringMatching(/l.csv names the smoker "y", which no policy has, and 2 have/),
  ]);
  expect(reading.ignored_headings).toEqual([]);
  expect(
    (await checked(onLapses(), { 'l.csv': 'smoker,lapse\nY,7%\n*,5%\n' }, [{ smoker: 'Y' }, { smoker: 'N' }])).warnings,
  ).toEqual([]);
});

describe('bases', () => {
  const PARENT = {
    ...GROSS,
    lapse: { 1: 0.2, 3: 0.1 },
    margins: { mortality: 0.1 },
    expenses: { per_claim: 5000, renewal: { per_policy: 60_000, of_premium: 0.02 } },
  };
  const load = (bases, product = {}) =>
    configured({ bases, products: { P: { benefit: 'term', basis: 'b', ...product } } });

  test('extends merges maps key by key, and replaces rates whole', async () => {
    const changes = { lapse: { 1: 0.3 }, margins: { expenses: 0.2 }, expenses: { renewal: { of_premium: 0.04 } } };
    const extended = await valuing(
      ENDOWMENT,
      { extends: 'middle', ...changes },
      {},
      { bases: { middle: { extends: 'parent', interest: 0.04 }, parent: PARENT } },
    );
    const whole = {
      ...GROSS,
      interest: 0.04,
      lapse: 0.3,
      margins: { mortality: 0.1, expenses: 0.2 },
      expenses: { per_claim: 5000, renewal: { per_policy: 60_000, of_premium: 0.04 } },
    };
    expect(extended()).toEqual((await valuing(ENDOWMENT, whole))());
  });

  test('when chooses the first basis whose conditions all hold', async () => {
    const basis = [
      { when: { currency: 'USD', smoker: 'Y' }, use: 'first' },
      { when: { issue_age: '50+', channel: ['bank', 'web'] }, issued_from: '2019-01-01', use: 'second' },
      { when: { currency: 'IDR' }, use: 'b' },
    ];
    const value = await valuing({ benefit: 'term', basis }, NET, {}, { bases: { first: NET, second: NET } });
    const chosen = (row) => value({ smoker: 'N', channel: 'web', ...row });
    const rows = [
      { currency: 'USD', smoker: 'y' },
      { issue_age: 50 },
      { issue_age: 50, issue_date: '2018-01-01' },
      { issue_age: 50, channel: 'post' },
      { smoker: 'Y' },
    ];
    expect(rows.map((row) => chosen(row).basis)).toEqual(['first', 'second', 'b', 'b', 'b']);
    expect(chosen({ currency: 'USD' })).toMatchObject({ code: 'no_basis', column: 'currency' });
  });

  test.each([
    [{ b: { extends: 'c' }, c: { extends: 'b' } }, {}, /extends: leads back to/],
    [{ b: { extends: 'grss' }, gross: GROSS }, {}, /no basis "grss". Did you mean gross/],
    [
      { p: PARENT, b: { extends: 'p', expenses: { currency: 'USD', renewal: { per_policy: 4 } } } },
      {},
      /must restate per_claim/,
    ],
    [{ b: { ...NET, commission: 0.1 } }, {}, /commission: net_level does not use/],
    [{ b: { ...NET, improvement: { rate: 0.01, from: 2019 } } }, {}, /improvement: net_level does not use/],
    [{ b: { ...NET, method: 'crvm', mortality_multiplier: [0.5, 1] } }, {}, /cannot go by age or policy year/],
    [{ b: NET }, { incidence: 0.001 }, /incidence needs a gross_premium basis/],
    [{ b: NET }, { premium_rates: [1, 2] }, /premium_rates needs a gross_premium basis/],
    [{ b: NET }, { reinsurance: { retention: 0, rates: 0.001 } }, /reinsurance needs a gross_premium basis/],
    [{ b: NET }, { benefit: 'unit_linked' }, /unit_linked needs a gross_premium basis/],
    [
      { b: { method: 'unearned_premium' } },
      { benefit: 'health', claim_rates: 0.01 },
      /claim_rates needs a gross_premium basis/,
    ],
    [{ b: GROSS }, { benefit: 'health' }, /health needs claim_rates/],
    [
      { b: GROSS },
      { benefit: 'health', claim_rates: 0.01, renewable: true },
      /renewable needs an unearned_premium basis/,
    ],
    [{ b: GROSS }, { benefit: 'critical_illness' }, /incidence: is missing/],
    [{ b: GROSS }, { bonus_rate: 0.02 }, /bonus_rate: term does not use/],
    [{ b: GROSS }, { allocation: 0.5 }, /allocation: term does not use/],
    [{ b: GROSS }, { benefit: 'unit_linked', lives: 'last_survivor' }, /cannot be last_survivor/],
    [{ b: GROSS }, { premium_rates: [1, 2], return_of_premium: 'death' }, /premium_rates: cannot go with/],
    [
      { b: GROSS },
      { premium_rates: [1, 2], surrender_values: { share_of_premiums: 0.5 } },
      /premium_rates: cannot go with/,
    ],
    [{ b: GROSS }, { surrender_values: { share_of_reserve: 0.9, basis: 'b' } }, /must name a net premium basis/],
    [{ b: GROSS }, { surrender_values: { share_of_reserve: 0.9 } }, /surrender_values.basis: is missing/],
    [{ b: GROSS }, { surrender_values: { share_of_premium: 0.9 } }, /Did you mean share_of_premiums/],
    [{ b: GROSS }, { basis: [{ when: { age: '50+' }, use: 'b' }] }, /changes every year/],
    [
      { b: GROSS },
      { basis: [{ use: 'b' }, { when: { currency: 'USD' }, use: 'b' }] },
      /no policy can reach this entry/,
    ],
  ])('%j with %j is refused', (bases, product, message) => expect(load(bases, product)).rejects.toThrow(message));

  test('one basis in two currencies, and annuities on a table of insured lives, are warned of', async () => {
    const warningsOn = async (basis, rows) =>
      (
        await checked(
          {
            bases: { b: basis },
            products: { P: { benefit: 'term', basis: 'b' }, A: { benefit: 'annuity', basis: 'b' } },
          },
          {},
          rows,
        )
      ).warnings;
    const annuity = [{ product: 'A', frequency: 'single' }];
    expect(await warningsOn(NET, [{}, { currency: 'USD' }])).toEqual([
      expect.stringMatching(/Basis b values policies in IDR and USD/),
    ]);
    expect(await warningsOn(GROSS, annuity)).toEqual([
      expect.stringMatching(/annuities of A on tmi-2019, a table of insured lives/),
    ]);
    for (const change of [
      { improvement: { rate: 0.01, from: 2019 } },
      { mortality_multiplier: 0.8 },
      { table: 'sult' },
    ])
      expect(await warningsOn({ ...GROSS, ...change }, annuity)).toEqual([]);
  });
});
