import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { deathRates } from '../../src/actuarial/mortality-table.js';
import { BUNDLED_TABLES, bundledTable } from '../../src/basis/tables/bundled.js';
import { ROOT } from '../support/cli.js';
import { workbookOf } from '../support/xlsx.js';
import { lines, q, range, soaExport, tableOf, xtbml } from './rate-files.js';

// One table in many layouts: selection takes 50% off in the first year, and 30% in the second.
const AGES = range(40, 70);
const byIssue = (age) => [q(age, 0.5), q(age + 1, 0.7)];
const byAttained = (age) => [q(age, 0.5), q(age, 0.7)];
const issueRow = (age) => [...byIssue(age), q(age + 2)];
const attainedRow = (age) => [...byAttained(age), q(age)];
const FROM_50 = [q(50, 0.5), q(51, 0.7), q(52), q(53)];
const from50 = (rates) => deathRates(rates, 50).slice(0, 4);
const long = (headings, rowOf, labels) =>
  [headings, ...AGES.flatMap((age) => rowOf(age).map((rate, at) => [age, labels[at], rate]))].join('\n');

describe('a grid', () => {
  test.each([
    ['by issue age, as headed', lines('Issue age,1,2,Ultimate', AGES, issueRow)],
    ['by attained age, as headed', lines('Attained age,Duration 0,Duration 1,Durations 2+', AGES, attainedRow)],
    ['in symbols by issue age', lines('x,q[x],q[x]+1,qx+2', AGES, issueRow)],
    ['in symbols by attained age', lines('x,q[x],q[x-1]+1,qx', AGES, attainedRow)],
    [
      'with the ultimate ages on the right',
      lines('Iss. Age,1,2,Ult.,Att. Age', AGES, (age) => [issueRow(age), age + 2]),
    ],
    [
      'with the ultimate ages on the left',
      lines('Issue age,1,2,Attained age,Ult', AGES, (age) => [byIssue(age), age, q(age)]),
    ],
    ['with durations as a data frame writes them', lines('Issue age,1.0,2.0,Ult', AGES, issueRow)],
    ['in Indonesian', lines('Usia masuk,Tahun 1,Tahun 2,Tahun 3+', AGES, issueRow)],
    ['under a spanning heading', lines('Issue age,Policy year,,\n,1,2,3+', AGES, issueRow)],
    ['with its columns out of order', lines('Issue age,Ult,2,1', AGES, (age) => issueRow(age).reverse())],
    [
      'per mille',
      lines('Rates per 1000\nIssue age,1,2,Ult', AGES, (age) => issueRow(age).map((rate) => (1000 * rate).toFixed(5))),
    ],
    ['by a setting', lines('Age,0,1,2', AGES, attainedRow), 'select_by: attained_age, ultimate: last_duration'],
    [
      'with no heading for its ages',
      lines(',1,2,Ult', AGES, issueRow),
      'columns: { age: column A }, select_by: issue_age',
    ],
    [
      'with the ultimate rate of its own row',
      lines('Issue age,1,2,Ult', AGES, (age) => [byIssue(age), q(age)]),
      'ultimate_by: attained_age',
    ],
    ['with the ultimate rates apart', lines('Issue age,1,2', AGES, byIssue), 'ultimate: u.csv'],
    ['in long form', long('issue_age,duration,q', issueRow, [1, 2, 'ult'])],
    ['in long form by attained age', long('attained_age,policy_year,q', attainedRow, [1, 2, '3+'])],
    ['in a workbook', workbookOf({ S: [['Issue age', 1, 2, 'Ult'], ...AGES.map((age) => [age, ...issueRow(age)])] })],
  ])('%s', async (_, content, settings) => {
    const { male, female, warnings } = await tableOf(content, settings, {
      files: { 'u.csv': lines('age,q', AGES, q) },
    });
    expect([from50(male), from50(female), warnings]).toEqual([FROM_50, FROM_50, []]);
  });

  test('with a block for each sex', async () => {
    const content = lines(',Female,,,Male,,\nIssue age,1,2,Ult,1,2,Ult', AGES, (age) => [
      issueRow(age - 3),
      issueRow(age),
    ]);
    const { male, female } = await tableOf(content);
    expect([from50(male), deathRates(female, 53).slice(0, 4)]).toEqual([FROM_50, FROM_50]);
  });

  test('with no ultimate rates says that its last year goes on', async () => {
    const { male, warnings } = await tableOf(lines('Issue age,1,2,3', AGES, issueRow));
    expect([from50(male), warnings]).toEqual([FROM_50, [expect.stringMatching(/policy year 3 serve for all later/)]]);
  });

  test('said to be by attained age, when it cannot be, gets a warning', async () => {
    const content = lines('Age,1,2,Ult', AGES, (age) => [q(age, 0.9), q(age + 1), q(age)]);
    expect((await tableOf(content, 'select_by: attained_age')).warnings).toEqual([
      expect.stringMatching(/above the ultimate/),
    ]);
  });

  test.each([
    [lines('Age,1,2,Ult', AGES, issueRow), /select_by/],
    [long('age,duration,q', issueRow, [1, 2, 3]), /select_by/],
    [lines('Issue age,1,3,Ult', AGES, issueRow), /gap in the durations: 2/],
    [lines('Issue age,1,2-5,Ult', AGES, issueRow), /"2-5" \(column C\) is not one duration/],
    [long('issue age,duration,q', issueRow, [1, 2, 'later']), /"later" is not a duration/],
    [lines('Issue age,1,2,Ult', AGES, (age) => (age === 50 ? [0.1, '', 0.1] : issueRow(age))), /age 50 has no rate/],
    [lines('Issue age,1,2,Ult', [40, 45, 50], issueRow), /five-year bands/],
    ['x,l[x],l[x]+1,lx+2\n40,1000,999,997\n41,998,997,995', /select table of survivors/],
    [lines('Lapse rates\nIssue age,1,2,3+', AGES, () => [0.1, 0.05, 0.03]), /lapse rates/],
  ])('refusal %# names its cause', (content, message) => expect(tableOf(content)).rejects.toThrow(message));
});

test.each(Object.keys(BUNDLED_TABLES))("%s reads the same as a user's file, without a word", async (name) => {
  const file = (stem) => readFileSync(join(ROOT, 'tables', `${stem}.csv`));
  const files = { 'u.csv': file(name.replace('-select', '')) };
  const read = await tableOf(file(name), name.endsWith('-select') ? 'ultimate: u.csv' : '', { files });
  const byAge = (table) => range(0, 121).map((age) => [deathRates(table.male, age), deathRates(table.female, age)]);
  expect(byAge(read)).toEqual(byAge(bundledTable(name).table));
  expect([read.warnings, read.doubts]).toEqual([[], undefined]);
});

const over = (ages, rates) => Object.fromEntries(ages.map((age) => [age, rates(age)]));
const ultimate = over(range(40, 90), q);
const [ISSUE, ATTAINED] = [over(AGES, byIssue), over(AGES, byAttained)];

describe.each([
  ['XTbML', xtbml, '<ScalingFactor>3</ScalingFactor>', '<MaxScaleValue>100</MaxScaleValue>'],
  ["the SOA's CSV export", soaExport, 'Scaling Factor:,3', '"Row, Column (if applicable)->MaxScaleValue:",100'],
])('%s', (_, write, scaled, toAge100) => {
  test.each([
    ['by issue age unless it says', { select: ISSUE }],
    ['by attained age in its description', { select: ATTAINED, about: 'Values of q[x−t]+t' }],
    ['by attained age on its axis', { select: ATTAINED, axis: 'Attained Age' }],
    ['by attained age in the 92 series', { select: ATTAINED, name: 'AF92' }],
    ['by attained age from its first rows', { select: { 39: [q(39, 0.5)], ...ATTAINED } }],
    ['by attained age in a setting', { select: ATTAINED }, 'select_by: attained_age'],
    ['by issue age in a setting', { select: ISSUE, name: 'AM92' }, 'select_by: issue_age'],
    [
      'with its ultimate rates under the issue age',
      { select: ISSUE, ultimate: over(AGES, (age) => q(age + 2)) },
      'ultimate_by: issue_age',
    ],
  ])('%s', async (_, table, settings) => {
    const { male, warnings } = await tableOf(write({ ultimate, ...table }), settings);
    expect([from50(male), warnings]).toEqual([FROM_50, []]);
  });

  test.each([
    [{ ultimate: { 60: 1, 61: 0.5, 62: 0.125 }, type: 'Life Table' }, '', [0.5, 0.75]],
    [{ ultimate: { 60: 10, 61: 20 }, meta: scaled }, 'unit: per_mille', [0.01, 0.02]],
    [{ ultimate: { 60: 0.001 }, type: 'ADB' }, 'holds: q', [0.001]],
  ])('%j with "%s" gives its rates', async (table, settings, rates) => {
    expect((await tableOf(write(table), settings)).male.ultimate).toEqual(rates);
  });

  const longSelect = (shift) => over(AGES, (age) => range(0, 14).map((year) => q(age + shift * year, 0.9)));

  test.each([
    [{ select: over(AGES, (age) => [q(age, 0.7), q(age, 0.96)]) }, /read by issue age.*select_by/],
    [{ select: over(AGES, (age) => range(0, 4).map(() => q(age, 0.9))) }, /jump 1\.8 times/],
    [{ select: over(AGES, (age) => [q(age), q(age + 6)]) }, /fall by 32%/],
    [{ meta: toAge100 }, /goes to age 100, but stops at 90/],
    [{ name: 'Waiver of premium incidence', type: 'Group Life' }, /does not sound like mortality/],
    [{ name: 'Mortality Improvement Scale' }, /does not sound like mortality/],
    [{ ultimate: over(AGES, () => 0.02) }, /do not rise/],
  ])('warning %# names its cause', async (table, warning) => {
    expect((await tableOf(write({ ultimate, ...table }))).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test.each([
    [{ select: longSelect(0) }, /jump.*select_by: attained_age/],
    [{ select: longSelect(1), about: 'q[x-t]+t' }, /do not look so/],
    [{ ultimate: { 60: 0.01, 61: 'x' } }, /age 61 is not a number/],
    [{ ultimate: { 60: 0.01, 65: 0.02 } }, /five-year bands/],
    [{ ultimate: { 60: 0.99, 61: 0.98 } }, /holds: p/],
    [{ ultimate: { 60: 10, 61: 20 }, type: 'Life Table' }, /unit: per_mille/],
    [{ meta: scaled }, /scaling factor/],
    [{ type: '', name: 'Term lapse study' }, /lapse rates/],
    [{ select: ISSUE, axis: 'Year' }, /go by "Year and Duration"/],
  ])('refusal %# names its cause', (table, message) =>
    expect(tableOf(write({ ultimate, ...table }))).rejects.toThrow(message),
  );

  test.each([
    ['1980 CSO - Female, ANB', '', ['M']],
    ['AM92', 'Assured Lives - Male', ['F']],
    ['1980 CSO - Table B (80% Male Blend)', '', []],
  ])('the title %s is in doubt for the other sex', async (name, about, sexes) => {
    expect(Object.keys((await tableOf(write({ ultimate, name, about }))).doubts ?? {})).toEqual(sexes);
  });

  test('under rules 1, every row is by issue age and nothing is doubted', async () => {
    const read = await tableOf(write({ ultimate, select: longSelect(0), name: 'AM92 Male' }), '', { rules: 1 });
    expect([deathRates(read.male, 50)[14], read.doubts, read.warnings]).toEqual([q(50, 0.9), undefined, []]);
  });
});

test("a duration that is missing from the SOA's CSV export is refused", () =>
  expect(tableOf(soaExport({ ultimate, select: ISSUE, durations: [1, 3] }))).rejects.toThrow(/gap in the durations/));
