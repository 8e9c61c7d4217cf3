import { named } from '../../basis/assumptions.js';
import { type Money, sumOf } from '../../money/money.js';
import { REAL_STEPS } from '../../valuation/movement/basis-steps.js';
import type { ReserveGroup } from '../../valuation/summary/summary.js';
import { grouped } from '../groups.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import { addStatement, byCurrency, noPreviousRun, type StatementColumn, type StatementLine } from '../line-table.js';
import { ageBasisName, interestInWords, methodName } from '../names.js';
import type { Report } from '../report.js';
import { controlsSheet } from '../sheets/controls.js';
import { noteRestatement } from '../sheets/restatement.js';

const SECTIONS = ['Life insurance', 'Annuities', 'Accident and health', 'Miscellaneous'] as const;

interface Standard {
  readonly currency: string;
  readonly section: string;
  readonly standard: readonly string[];
  readonly gross: Money;
  readonly ceded: Money;
}

function supporting(report: Report, name: string, title: string, countsRows = true): Sheet {
  const sheet = report.sheet(name, title, countsRows);
  sheet.paragraph(
    'A supporting schedule, not the filing. It has not been compared with the official blank.',
    'warning',
  );
  sheet.add();
  return sheet;
}

function sectionOf({ run }: Report, product: string): (typeof SECTIONS)[number] {
  const line = (named(run.assumptions.products, product) ?? named(run.previous?.assumptions.products ?? [], product))
    .line;
  return SECTIONS[line === 'annuity' ? 1 : line === 'health' || line === 'accident' ? 2 : 0];
}

function standards(report: Report): Standard[] {
  const { say, run } = report;
  const total = (groups: readonly ReserveGroup[], ...keys: (keyof ReserveGroup)[]): Money =>
    sumOf(groups.flatMap((group) => keys.map((key) => String(group[key] ?? 0))));
  const standardOf = (group: ReserveGroup): string[] => {
    const basis = named(run.assumptions.bases, group.basis);
    const method = methodName(say, basis.method);
    return basis.table
      ? [basis.table, interestInWords(report, basis), method, ageBasisName(say, basis.age_basis)]
      : ['', '', method, ''];
  };
  const policies = run.summary.reserves.filter((group) => !group.adjustment);
  const basic = grouped(
    policies,
    (group) => `${SECTIONS.indexOf(sectionOf(report, group.product))} ${standardOf(group)}`,
  ).map(({ currency, first, members }) => {
    const years = members.map((group) => group.issue_year);
    return {
      currency,
      section: sectionOf(report, first.product),
      standard: [...standardOf(first), [...new Set([Math.min(...years), Math.max(...years)])].join('–')],
      gross: total(members, 'reserve').minus(total(members, 'deficiency_reserve', 'cash_value_excess', 'unit_reserve')),
      ceded: total(members, 'ceded_reserve').minus(total(members, 'ceded_deficiency', 'ceded_cash_value')),
    };
  });
  return grouped(run.summary.reserves, () => '').flatMap(({ currency, members }) => {
    const other = (label: string, gross: Money, ceded: Money): Standard => ({
      currency,
      section: SECTIONS[3],
      standard: [label],
      gross,
      ceded,
    });
    const adjustments = members.filter((group) => group.adjustment);
    return [
      ...basic.filter((line) => line.currency === currency),
      other(
        'Deficiency: valuation premiums over gross premiums',
        total(members, 'deficiency_reserve'),
        total(members, 'ceded_deficiency'),
      ),
      other(
        'Cash values in excess of reserves',
        total(members, 'cash_value_excess'),
        total(members, 'ceded_cash_value'),
      ),
      ...(members[0].unit_reserve === undefined
        ? []
        : [other('Unit funds', total(members, 'unit_reserve'), sumOf([]))]),
      ...(adjustments.length > 0
        ? [other('Product floor adjustment', total(adjustments, 'reserve'), total(adjustments, 'ceded_reserve'))]
        : []),
    ];
  });
}

function exhibitFive(report: Report): Sheet {
  const sheet = supporting(report, 'Exhibit 5', 'Reserves by valuation standard, after Exhibit 5');
  const amount = (heading: string, of: (line: Standard) => Money, key?: string): TableColumn<Standard> => ({
    heading,
    key,
    money: (line) => report.total(line.currency, [of(line).toFixed()]),
  });
  const columns: TableColumn<Standard>[] = [
    { heading: 'Section', text: (line) => line.section },
    ...['Table', 'Interest', 'Method', 'Age basis', 'Issue years'].map((heading, at) => ({
      heading,
      text: (line: Standard) => line.standard[at] ?? '',
    })),
    amount('Gross', (line) => line.gross, 'reserve'),
    amount('Ceded', (line) => line.ceded),
    amount('Net', (line) => line.gross.minus(line.ceded)),
  ];
  report.tieAll(sheet, report.table(sheet, columns, standards(report), { main: true }));
  return sheet;
}

const INCREASE: StatementLine[] = [
  ['Reserve at the start', 'opening'],
  ['Tabular net premiums', 'net_premiums', 'new.net_premiums'],
  ['Tabular interest', 'tabular_interest', 'new.tabular_interest'],
  ['Change in valuation basis', ...REAL_STEPS.map((step) => `basis.${step}`)],
  ['Change in floors, deficiency and excess cash values', 'change_in_floors'],
  ['Other increases, net', 'appeared', 'alterations', 'new.at_issue', 'fund_variance'],
  ['Tabular cost', 'tabular_cost', 'new.tabular_cost', 'expected_lapses', 'new.expected_lapses'],
  ['Expenses provided for', 'expenses', 'new.expenses'],
  ['Reserves released by death', 'released_by_death'],
  [
    'Reserves released by other terminations',
    'released_by_maturity',
    'released_by_surrender',
    'released_by_lapse',
    'vanished',
    'rejected',
  ],
  ['Annuity and staged payments', 'benefit_payments', 'new.benefit_payments'],
  ['Residual', 'residual'],
];

/** The parts of the movement's change of basis that nobody chose. Each is shown where it is not zero. */
const NO_CHANGE_IN_BASIS = [
  ['Passing of time on the curve and inflation', 'passing_of_time'],
  ['Corrections to the rules', 'corrected_rules'],
] as const;

const IN_FORCE: StatementLine[] = [
  ['In force at the start', 'opening'],
  ['Issued', 'new_business'],
  ['Revived, or appeared with an old issue date', 'appeared'],
  ['Increased or decreased, net', 'alterations', 'scheduled'],
  ['Death', 'death'],
  ['Maturity', 'maturity'],
  ['Expiry', 'expiry'],
  ['Surrender', 'surrender'],
  ['Lapse', 'lapse'],
  ['Vanished with no status, or rejected', 'vanished', 'rejected'],
  ['Residual', 'residual'],
];

/** The total, after a column for each section if the book has more than one. */
function statement(
  report: Report,
  sheet: Sheet,
  lines: StatementLine[],
  parts: [StatementColumn['part'], string][],
  closing: string,
): Sheet {
  if (!report.run.summary.movement) return noPreviousRun(report, sheet);
  for (const [currency, products] of byCurrency(report)) {
    const sections = SECTIONS.map(
      (name) => [name, products.filter(({ product }) => sectionOf(report, product) === name)] as const,
    ).filter(([, own]) => own.length > 0);
    const columns = [...(sections.length > 1 ? sections : []), ['Total', products] as const].flatMap(([name, own]) =>
      parts.map(([part, label]) => ({
        heading: `${name}: ${label}`,
        key: own === products ? part : '',
        products: own,
        part,
      })),
    );
    const table = addStatement(report, sheet, currency, lines, columns, closing);
    report.tie(sheet, currency, table);
    // The run has no total of these, so their control is that the last line, the residual, is zero.
    for (const [part, label] of parts) {
      if (part !== 'policies_represented' && part !== 'amount_in_force') continue;
      const amount = sumOf(products.map((own) => own[part].residual)).toFixed();
      const figure = { reference: sheet.reference(table.column(part) + table.lastRow), amount };
      report.differences.push({ currency, label: `${sheet.name}: residual of the ${label}`, figure });
    }
    sheet.add();
  }
  return sheet;
}

/** Where a row is not one policy of its sum assured, a second table of rows and sums ties with the run's totals. */
function exhibitOfLifeInsurance(report: Report): Sheet {
  const sheet = supporting(report, 'Exhibit of Life Insurance', 'After the Exhibit of Life Insurance', false);
  const same = (first: Record<string, string>, second: Record<string, string>): boolean =>
    Object.keys(first).every((line) => sumOf([first[line]]).eq(second[line] ?? 0));
  const plain = (report.run.summary.movement ?? []).every(
    (own) => same(own.policies_represented, own.policies) && same(own.amount_in_force, own.sum_assured),
  );
  const table = (...parts: [StatementColumn['part'], string][]): Sheet =>
    statement(report, sheet, IN_FORCE, parts, 'In force at the end');
  if (plain) return table(['policies', 'policies'], ['sum_assured', 'amount']);
  table(['policies_represented', 'policies'], ['amount_in_force', 'amount']);
  sheet.paragraph(
    'A model point counts as its policies. Cover that rises or falls stands at its amount on the day.',
    'note',
  );
  sheet.section('The same by rows of the portfolio, at the sum assured that each states');
  return table(['policies', 'rows'], ['sum_assured', 'sum assured']);
}

export function naicPack(report: Report): Sheet[] {
  const increase = supporting(
    report,
    'Analysis of Increase',
    'After the Analysis of Increase in Reserves, gross of reinsurance',
  );
  noteRestatement(report, increase);
  const anyFunds = report.run.summary.movement?.some(({ reserve }) => reserve.change_in_unit_funds !== undefined);
  const others = NO_CHANGE_IN_BASIS.filter(([, step]) =>
    report.run.summary.movement?.some((own) => Number(own.change_of_basis?.[step]) !== 0),
  );
  const lines = INCREASE.toSpliced(
    -1,
    0,
    ...others.map(([label, step]): StatementLine => [label, `basis.${step}`]),
    ...(anyFunds ? [['Change in unit funds', 'change_in_unit_funds'] as const] : []),
  );
  return [
    exhibitFive(report),
    statement(report, increase, lines, [['reserve', 'reserve']], 'Reserve at the end'),
    exhibitOfLifeInsurance(report),
    controlsSheet(report),
  ];
}
