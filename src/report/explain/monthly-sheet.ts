import { periodEnd } from '../../actuarial/claims.js';
import { isGuaranteed, type ProductBenefits } from '../../actuarial/products/product.js';
import type { Expenses } from '../../actuarial/projection/assumptions.js';
import type { GrossPremiumReserve } from '../../actuarial/projection/gross-premium-reserve.js';
import { CASH_FLOW_LINES, LINE_NAMES, type LineName, TIMINGS, type Timing } from '../../actuarial/projection/lines.js';
import { yearsBy } from '../../actuarial/projection/moment.js';
import type { ProductMonth } from '../../actuarial/projection/product-months.js';
import type { ProjectedPolicy } from '../../actuarial/projection/project.js';
import { inYear } from '../../actuarial/rates/rate-table.js';
import { yearlyRates } from '../../actuarial/rates/yearly-rates.js';
import { addMonths, toIso } from '../../calendar/dates.js';
import { type Cell, date } from '../layout/cell.js';
import { Sheet } from '../layout/sheet.js';
import { figure, type Model } from './model.js';
import { addColumns, type Column, type Row } from './named-columns.js';
import { type SheetLives, sheetLives } from './sheet-lives.js';

// The projection as formulas. It knows no product: what each month pays is a row of figures, taken from the engine.

type Name =
  | LineName
  | Exclude<keyof ProductMonth, 'likeMonths' | 'anyAtStart'>
  | `${'q' | 'inForce' | 'deaths'}${number | ''}`
  | 'month'
  | 'onLapse'
  | 'from'
  | 'refundOnSurvival'
  | 'guaranteed'
  | 'lapseRate'
  | 'inflated'
  | 'lapsing'
  | 'vested'
  | 'years'
  | 'spot'
  | 'value'
  | 'valueFromHere'
  | `discount_${Timing}`;

interface Month {
  readonly month: number;
  /** The completed policy years, and the months since. */
  readonly t: number;
  readonly r: number;
  readonly pays: ProductMonth;
}

type MonthRow = Row<Name> & Month;
type MonthColumn = Column<Name, Month>;

const column = (name: Name, heading: string, cell: MonthColumn['cell']): MonthColumn => ({ name, heading, cell });
const input = (value: number, format?: string): Cell => ({ ...figure(value, format), style: 'input' });
const expense = ({ t }: Month, name: string): string => `${t === 0 ? 'first_year' : 'renewal'}_${name}`;

/** Those who are paid a survival benefit: during a guarantee, all who were alive when the annuity began. */
const payees = ({ at }: MonthRow, living: string): string => `IF(${at('guaranteed')}=1,${at('vested')},${living})`;
const survivors = ({ at }: MonthRow): string => `${at('inForce')}-${at('deaths')}`;

/** Of one of the two yearly expenses, what falls due as the month begins, under each timing. */
const EXPENSE_DUE: Record<Expenses['timing'], (row: Month, name: string) => string | undefined> = {
  yearly: (row, name) => (row.r === 0 ? expense(row, name) : undefined),
  // The month of issue is never projected, so the first year's excess does not appear.
  monthly: (_, name) => `renewal_${name}/12`,
};

const LINE_FORMULAS: Record<LineName, (row: MonthRow, model: Model) => string | 0> = {
  fund_charges: () => 0,
  health_claims: () => 0,
  diagnosis_expenses: () => 0,
  premiums: ({ at }) => `-${at('inForce')}*${at('premium')}*gross_premium`,
  commission: (row) => `-${row.at('premiums')}*${expense(row, 'of_premium')}`,
  expenses(row, { basis }) {
    const due = EXPENSE_DUE[basis.expenses?.timing ?? 'yearly'];
    const [perPolicy, ofSum] = [due(row, 'per_policy'), due(row, 'of_sum')];
    return perPolicy ? `${row.at('inForce')}*(${perPolicy}*${row.at('inflated')}+${ofSum}*sum_assured)` : 0;
  },
  annuities: (row) => `${payees(row, row.at('inForce'))}*${row.at('inAdvance')}*sum_assured`,
  death_claims: ({ at }) => `${at('deaths')}*(${at('onDeath')}*sum_assured+${at('refundOnDeath')}*gross_premium)`,
  claim_expenses: ({ at }) =>
    `IF(${at('onDeath')}+${at('refundOnDeath')}>0,${at('deaths')}*per_claim*${at('inflated')},0)`,
  survival_benefits: (row) =>
    `${payees(row, survivors(row))}*(${row.at('onSurvival')}*sum_assured+${row.at('refundOnSurvival')}*gross_premium)`,
  surrenders: (row) => `(${survivors(row)})*${row.at('lapsing')}*${row.at('onLapse')}*sum_assured`,
};

/** A yearly rate is an input in the first month of its policy year, and the later months follow it. */
function yearlyRate(name: Name, heading: string, rate: (t: number) => number): MonthColumn {
  return column(name, heading, ({ k, t, r, at }) =>
    k === 0 || r === 0 ? input(Number(rate(t).toFixed(15))) : figure(at(name, -1)),
  );
}

function rateColumns({ basis, found }: Model, { today }: ProjectedPolicy, lives: SheetLives): MonthColumn[] {
  return [
    ...lives.survival.map((survival, life) =>
      yearlyRate(`q${life}`, lives.survival.length > 1 ? `q of life ${life + 1}` : 'q', (t) => 1 - (survival[t] ?? 0)),
    ),
    yearlyRate('lapseRate', 'Yearly lapse rate', (t) => inYear(yearlyRates(basis.lapse ?? 0, found.policy).list, t)),
    column('inflated', 'Policies, with inflation', ({ t }) =>
      figure(`policy_count*(1+inflation)^${t - yearsBy(today)}`, '0.0000'),
    ),
  ];
}

function productColumns(
  { months, annuity, surrenderScale }: ProjectedPolicy,
  benefits: ProductBenefits,
): MonthColumn[] {
  const share = (name: Name, heading: string, value: (row: Month) => number): MonthColumn =>
    column(name, heading, (row) => input(value(row), '0.0000'));
  const flag = (name: Name, heading: string, value: (row: Month) => boolean): MonthColumn =>
    column(name, heading, (row) => input(Number(value(row)), '0'));
  const matures = ({ month }: Month): boolean => month + 1 === months;
  return [
    share('premium', 'Premium due', ({ pays }) => pays.premium),
    share('inAdvance', 'Paid in advance', ({ pays }) => pays.inAdvance),
    share('onDeath', 'Paid on death', ({ pays }) => pays.onDeath),
    share('refundOnDeath', 'Refund on death', ({ pays }) => pays.refundOnDeath),
    share('onSurvival', 'Paid on survival', (row) => row.pays.onSurvival + (matures(row) ? benefits.atMaturity : 0)),
    share('refundOnSurvival', 'Refund on survival', (row) => (matures(row) ? benefits.refundAtMaturity : 0)),
    share('onLapse', 'Paid on lapse', ({ t }) => inYear(surrenderScale, t)),
    flag(
      'mayLapse',
      'May lapse',
      ({ t, pays }) => (inYear(surrenderScale, t) > 0 ? pays.maySurrender : pays.mayLapse) > 0,
    ),
    flag('guaranteed', 'Guaranteed', ({ t }) => isGuaranteed(annuity, t)),
  ];
}

function decrementColumns({ today, annuity }: ProjectedPolicy, { statuses }: SheetLives): MonthColumn[] {
  const several = statuses.length > 1;
  const own = statuses.flatMap(({ lives, alive, label }, index) => {
    const [inForce, deaths] = (['inForce', 'deaths'] as const).map((name): Name => `${name}${several ? index : ''}`);
    const suffix = several ? `, ${label}` : '';
    return [
      column(inForce, `In force${suffix}`, ({ k, at }) =>
        figure(k === 0 ? Number(alive) : `(${at(inForce, -1)}-${at(deaths, -1)})*(1-${at('lapsing', -1)})`),
      ),
      column(deaths, `Deaths${suffix}`, ({ k, r, at }) => {
        const rates = lives.map((life) => at(`q${life}`));
        const q = rates.length > 1 ? `(1-${rates.map((rate) => `(1-${rate})`).join('*')})` : rates[0];
        const [part, gone] = k === 0 ? ['(1-month_gone)*', `(${r}+month_gone)`] : ['', r];
        return figure(`${at(inForce)}*${part}${q}/(12-${gone}*${q})`);
      }),
    ];
  });
  const signed = (name: 'inForce' | 'deaths', heading: string): MonthColumn =>
    column(name, heading, ({ at }) =>
      figure(
        statuses.map(({ sign }, index) => (sign < 0 ? '-' : index > 0 ? '+' : '') + at(`${name}${index}`)).join(''),
      ),
    );
  return [
    ...own,
    ...(several ? [signed('inForce', 'In force'), signed('deaths', 'Deaths')] : []),
    column('lapsing', 'Share that lapses', ({ at }) => figure(`${at('mayLapse')}*(1-(1-${at('lapseRate')})^(1/12))`)),
    column('vested', 'Owed the guarantee', ({ k, month, at }) => {
      if (annuity && month === 12 * annuity.from && k > 0) return figure(at('inForce'));
      return figure(k > 0 ? at('vested', -1) : Number(isGuaranteed(annuity, yearsBy(today))));
    }),
  ];
}

function discountColumns(model: Model, { factors, policy }: GrossPremiumReserve): MonthColumn[] {
  const { discounting, gone } = factors;
  const spread = (months: number): number => discounting.at(months) ** (-12 / months) - 1 - model.basis.interest;
  const ofTiming = (paid: Timing, { at }: MonthRow): string => {
    const lines = LINE_NAMES.filter((name) => CASH_FLOW_LINES[name].paid === paid).map((name) => at(name));
    return `(${lines.join('+')})*${at(`discount_${paid}`)}`;
  };
  return [
    column('years', 'Years to its end', ({ k }) => figure(`(${k + 1}-month_gone)/12`, '0.0000')),
    column('spot', 'Spot rate', ({ k }) =>
      figure(model.basis.curve ? `interest+${spread(k + 1 - gone)}` : 'interest', '0.0000%'),
    ),
    column('discount_start', 'Discount at its start', ({ k, at }) => figure(k === 0 ? 1 : at('discount_end', -1))),
    column('discount_claim', 'Discount of claims', ({ month, at }) => {
      const { claimPeriod, months } = policy;
      if (claimPeriod > 0) return figure(at('discount_end', periodEnd(month, claimPeriod, months) - month - 1));
      const [start, end] = [at('discount_start'), at('discount_end')];
      return figure(`IF(${start}=${end},${start},(${start}-${end})/LN(${start}/${end}))`);
    }),
    column('discount_end', 'Discount at its end', ({ at }) => figure(`(1+${at('spot')})^(-${at('years')})`)),
    column('value', 'Present value', (row) =>
      figure(TIMINGS.map((paid) => ofTiming(paid, row)).join('+'), model.money),
    ),
    column('valueFromHere', 'Present value from here on', ({ at }) =>
      figure(`${at('value')}+${at('valueFromHere', 1)}`, model.money),
    ),
  ];
}

/** Adds the sheet, and returns a reference to the present value of all its months. */
export function monthlySheet(model: Model, reserve: GrossPremiumReserve, benefits: ProductBenefits): string {
  const { policy, valuationDate } = model.found;
  const { today, months, product } = reserve.policy;
  const lives = sheetLives(model, reserve);
  const columns = [
    column('month', 'Month', ({ month }) => ({ value: month })),
    column('from', 'From', ({ k, month }) => ({
      ...date(toIso(k === 0 ? valuationDate : addMonths(policy.issueDate, month))),
      style: 'right',
    })),
    ...rateColumns(model, reserve.policy, lives),
    ...productColumns(reserve.policy, benefits),
    ...decrementColumns(reserve.policy, lives),
    ...LINE_NAMES.map((name) =>
      column(name, CASH_FLOW_LINES[name].label, (row) =>
        figure(
          row.k === 0 && CASH_FLOW_LINES[name].paid === 'start' ? 0 : LINE_FORMULAS[name](row, model),
          model.money,
        ),
      ),
    ),
    ...discountColumns(model, reserve),
  ];
  const rows = Array.from({ length: months - today.month }, (_, k): Month => {
    const month = today.month + k;
    const [t, r] = [Math.floor(month / 12), month % 12];
    return { month, t, r, pays: product[t][r] };
  });
  const sheet = new Sheet('Monthly');
  model.sheets.push(sheet);
  sheet.frozenColumns = 2;
  sheet.paragraph('The projection, by policy month', 'section');
  sheet.paragraph('Outgo is positive. The first row is the rest of the current month, whose start is past.', 'note');
  sheet.paragraph(
    'What is paid is a share of the sum assured. A premium or a refund is a share of the yearly premium.',
    'note',
  );
  sheet.paragraph('A policy lapses only in a month whose May lapse is 1, whatever is paid on lapse.', 'note');
  return sheet.reference(addColumns(sheet, columns, rows).at('valueFromHere'));
}
