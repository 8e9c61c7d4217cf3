import { isUnitLinked } from '../actuarial/products/index.js';
import { YearlyFlows } from '../actuarial/projection/yearly-flows.js';
import type { Assumptions } from '../basis/assumptions.js';
import { type CivilDate, yearOf } from '../calendar/dates.js';
import { TYPED_NUMBER } from '../files/forms/form.js';
import { CsvWriter } from '../files/text/csv-writer.js';
import { type Minor, plus, rounded, scaled } from '../money/minor-units.js';
import type { Policy } from '../portfolio/policy.js';
import type { PolicyReader } from '../portfolio/policy-reader.js';
import { COUNT_DECIMALS } from '../portfolio/read-amounts.js';
import { floored } from './held-reserve.js';
import { KeyCounts } from './key-counts.js';
import type { NoticeCode } from './notices.js';
import { addToSpread, sumOfEach } from './outliers.js';
import { addedGroups, type Extra, extrasOf, TOTALS_ONLY } from './policy-columns.js';
import { Segment } from './segment.js';
import { type Extras, SideValuations } from './side-valuations.js';
import type { LineOf, Tally } from './tally.js';
import { Figures, premiumOf, type Valuer } from './valuers/valuer.js';
import type { Valuers } from './valuers/valuers.js';

const GROUP_CHARACTERS = 200;

/** Values the policies of one chunk into rows of policies.csv, and totals. */
export class ValuedRows {
  readonly csv: CsvWriter;
  /** Of the policy that was added last. */
  reserve: Minor = 0;
  private readonly segments = new Map<number, Segment>();
  private readonly flows = new YearlyFlows();
  private readonly figures = new Figures();
  private readonly extras: readonly Extra[];
  private readonly addedGroups: readonly string[];
  private readonly sides: SideValuations;
  private readonly keyCounts: KeyCounts | undefined;

  constructor(
    private readonly reader: PolicyReader,
    private readonly assumptions: Assumptions,
    valuers: Valuers,
    private readonly tally: Tally,
    private readonly valuationDate: CivilDate,
  ) {
    this.csv = new CsvWriter(reader.row.bytes.length * 3);
    this.extras = extrasOf(assumptions, reader.layout);
    this.addedGroups = addedGroups(assumptions, reader.layout);
    if (assumptions.portfolioKeys.length > 0) this.keyCounts = new KeyCounts(assumptions, tally.tables);
    this.sides = new SideValuations(valuers, valuationDate, (code, subject) => this.note(code, subject));
  }

  /** Counts the policy, and notes what is worth a look. */
  count(policy: Policy, valuer: Valuer, segment = this.segmentOf(policy)): LineOf<'reserves'> {
    const totals = segment.reservesFor(policy);
    const sum = rounded(policy.sumAssured);
    totals.policies.add(1);
    totals.sum_assured.add(sum);
    addToSpread(
      segment.spread,
      policy.count === 1 ? sum : sumOfEach(policy.sumAssured, policy.count),
      this.reader.row.line,
      this.reader.fields.policy_id,
    );
    this.keyCounts?.add(policy);
    if (sum === 0) this.note('zero_sum', '');
    if (policy.months === 0 && policy.issueDate + valuer.years * 10_000 <= this.valuationDate)
      this.note('outlived_table', '');
    else if (
      policy.deaths > 0 &&
      policy.issueDate + (valuer.survivorYears ?? valuer.years) * 10_000 <= this.valuationDate
    )
      this.note('survivor_past_table', '');
    for (const [code, subject] of valuer.notices) this.note(code, subject);
    return totals;
  }

  /** Returns the reserve before floors, without any unit fund. The row stays open for `endRow`. */
  add(policy: Policy, valuer: Valuer): Minor {
    const { csv, figures } = this;
    const segment = this.segmentOf(policy);
    const totals = this.count(policy, valuer, segment);
    const flows = segment.cashFlows && this.flows.clear();
    valuer.value(policy, this.valuationDate, figures, flows);
    const unit = valuer.unitOf(policy);
    const sum = rounded(policy.sumAssured);
    const netPremium = premiumOf(policy, valuer, figures.netPremium);
    const valuationPremium = premiumOf(policy, valuer, figures.valuationPremium);
    const nonUnit = scaled(unit, figures.unflooredReserve);
    const unfloored = policy.fundValue === 0 ? nonUnit : plus(nonUnit, rounded(policy.fundValue));
    const extras = this.extras.length > 0 ? this.sides.extras(policy, valuer, segment, figures, unfloored) : undefined;
    const reserve = extras ? extras.reserve : floored(unfloored, policy.productBasis.basis);

    const { decimals } = policy.currency;
    this.reader.fields.policy_id.writeTo(csv);
    this.reader.fields.coverage.writeTo(csv);
    csv.raw(segment.labels);
    csv.number(sum, decimals);
    csv.number(figures.duration, 0);
    csv.number(netPremium, decimals);
    csv.number(valuationPremium, decimals);
    if (isUnitLinked(policy.productBasis.product)) csv.text('');
    else csv.number(scaled(unit, figures.terminalReserve), decimals);
    csv.number(scaled(unit, figures.nextTerminalReserve), decimals);
    csv.number(unfloored, decimals);
    csv.number(reserve, decimals);
    if (extras) this.addExtras(extras, segment.extrasFor(policy), decimals);
    if (this.assumptions.groupBy.length > 0) this.addToGroup(policy, sum, reserve);
    this.reserve = reserve;

    totals.net_premium.add(netPremium);
    totals.valuation_premium.add(valuationPremium);
    totals.unfloored_reserve.add(unfloored);
    totals.reserve.add(reserve);
    segment.classify(policy, figures.duration, sum, reserve);
    if (flows) {
      segment.cashFlows?.add(flows, nonUnit);
      if (figures.surrenderValue > 0 && figures.surrenderValue - 1 > reserve)
        this.note('below_surrender_value', policy.productBasis.basis.name);
      if (figures.fundRunsOut) this.note('fund_runs_out', policy.productBasis.product.name);
    }
    if (segment.sensitivities.length > 0) this.sides.addSensitivities(policy, segment, reserve);
    if (this.assumptions.runOff) this.sides.addRunOff(policy, valuer, segment, reserve, this.flows);
    return nonUnit;
  }

  endRow(group = ''): void {
    if (this.assumptions.ifrs17) this.csv.text(group);
    this.csv.endRow();
  }

  private addExtras(extras: Extras, totals: LineOf<'extras'>, decimals: number): void {
    for (const name of this.extras) {
      const amount = extras[name];
      totals[name].add(amount);
      if (name === 'policy_count') this.csv.text(String(Number(amount) / 10 ** COUNT_DECIMALS));
      else if (!TOTALS_ONLY.includes(name)) this.csv.number(amount, decimals);
    }
  }

  private addToGroup(policy: Policy, sum: Minor, reserve: Minor): void {
    const { row, layout } = this.reader;
    const values = this.assumptions.groupBy.map((name, at) => {
      let value: string;
      if (name === 'product') value = policy.productBasis.product.name;
      else if (name === 'sex') value = policy.sex;
      else if (layout.groups[at] < 0)
        value = name === 'basis' ? policy.productBasis.basis.name : String(yearOf(policy.issueDate));
      else
        value = row
          .text(layout.groups[at])
          .replace(TYPED_NUMBER, '')
          .replaceAll('\0', '')
          .trim()
          .slice(0, GROUP_CHARACTERS);
      if (this.addedGroups.includes(name)) this.csv.text(value);
      return value;
    });
    const totals = this.tally.tables.groups.line({ currency: policy.currency.code, values });
    totals.policies.add(1);
    totals.sum_assured.add(sum);
    totals.reserve.add(reserve);
  }

  private note(code: NoticeCode, subject: string): void {
    this.tally.notices.note(code, subject, this.reader.row.line, this.reader.fields.policy_id);
  }

  private segmentOf(policy: Policy): Segment {
    const key = policy.productBasis.number * 26 ** 3 + policy.currency.number;
    let segment = this.segments.get(key);
    if (segment === undefined) {
      segment = new Segment(policy, this.assumptions, this.tally, this.valuationDate);
      this.segments.set(key, segment);
    }
    return segment;
  }
}
