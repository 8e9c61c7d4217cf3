import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dueIn, measureAtTransition, measureGroup, spanOf } from '../../src/actuarial/ifrs17/measure.js';
import { monthName } from '../../src/calendar/dates.js';
import { loadFileConfiguration, measureFile } from '../../src/ifrs17/from-file.js';
import { ROOT } from '../support/cli.js';

// A case is a group's choices, any balances at transition, and its periods. The fixtures' `form` describes it.

export const casesIn = (name) => JSON.parse(readFileSync(join(ROOT, 'test/fixtures/ifrs17', name), 'utf8')).cases;

/** A case's month 1 is January 2021. */
export const monthOf = (month) => 2021 * 12 + month - 1;

const vectorOf = (vector) =>
  Object.fromEntries(
    Object.entries(vector).map(([type, flows]) => [type, flows.map(([month, ...rest]) => [monthOf(month), ...rest])]),
  );

const USUAL = {
  model: 'general',
  interim: 'year_to_date',
  oci: false,
  discount_risk: true,
  discount_units: false,
  premium_to_future: 1,
  expense_acquisition: false,
  recovery_share: 0,
};

function periodOf(stated, before) {
  const month = monthOf(stated.end);
  const tranches = (stated.new ?? []).map((own) => ({
    month: monthOf(own.month),
    curve: own.curve,
    expected: vectorOf(own.expected),
  }));
  return {
    month,
    curve: stated.curve,
    tranches,
    actual: { premium: 0, acquisition: 0, claims: 0, expenses: 0, investment: 0, ...stated.actual },
    units: dueIn(before, tranches, month).units,
    incurred: { pv: 0, risk: 0, investment: 0, past: 0, past_risk: 0, finance: 0, ...stated.incurred },
    underlying: { return: 0, new_losses: [], loss: 0, loss_component: 0, ...stated.underlying },
    expected: vectorOf(stated.expected),
    overdue: stated.overdue,
  };
}

export const choicesIn = ({ policy }) => ({ ...USUAL, ...policy });

/** Each period's measurement, by its `end`. */
export function measurementsOf({ policy, opening, periods }) {
  const choices = choicesIn({ policy });
  const results = new Map();
  let last = null;
  if (opening) {
    const { csm = 0, loss_component = 0, acquisition = 0, unearned = 0 } = opening;
    const locked = { month: monthOf(opening.locked_at + 1), curve: opening.locked_curve };
    last = measureAtTransition(choices, { csm, loss_component, acquisition, unearned }, locked, periodOf(opening, {}));
    results.set(opening.end, last);
  }
  for (const period of periods) {
    const since = periodOf(period, last?.period.expected ?? {});
    const span = spanOf(choices, last, last?.period.month ?? monthOf(0), since);
    last = measureGroup(choices, span.opening, span.period);
    results.set(period.end, last);
  }
  return results;
}

/** Likewise its results. */
export const measureCase = (example) =>
  new Map([...measurementsOf(example)].map(([end, { results }]) => [end, results]));

export const nameOf = (month) => monthName(monthOf(month));

export const curveCsv = (curve) => `term,spot\n${curve.map(([years, rate]) => `${years},${rate}`).join('\n')}\n`;

export const HEADER = 'period,group,kind,issued,type,month,at,amount';

/** A case's rows of the input file, for a group of this name. */
export function rowsOf({ opening, periods }, group) {
  return [...(opening ? [opening] : []), ...periods].flatMap((period) => {
    const row = (...cells) => [nameOf(period.end), group, ...cells].join();
    const amounts = (kind, stated = {}) =>
      Object.entries(stated).map(([type, amount]) => row(kind, '', type, '', '', amount));
    const flows = (kind, issued, vector) =>
      Object.entries(vector).flatMap(([type, all]) =>
        all.map(([month, at, amount]) => row(kind, issued, type, nameOf(month), at, amount)),
      );
    const { csm, loss_component, acquisition, unearned } = period;
    const balances = Object.entries({ csm, loss_component, acquisition, unearned }).filter(
      ([, amount]) => amount !== undefined,
    );
    return [
      ...amounts('opening', Object.fromEntries(balances)),
      ...['actual', 'incurred', 'underlying'].flatMap((kind) => amounts(kind, period[kind])),
      ...(period.new ?? []).flatMap((own) => flows('new', nameOf(own.month), own.expected)),
      ...flows('expected', '', period.expected),
    ];
  });
}

/** A case as a user would give it: a configuration, its curves, and one input file for the group life/2021/remaining. */
export function filesOf(example, settings = {}) {
  const { policy, opening, periods } = example;
  const { model, oci, recovery_share, expense_acquisition, ...general } = policy;
  const ifrs17 = {
    curve: 'curves/{period}.csv',
    inputs: 'flows.csv',
    risk_adjustment: { claims: 0 },
    ...general,
    portfolios: { life: { model, oci, recovery_share, expense_acquisition } },
    transition: opening && {
      period: nameOf(opening.end),
      approach: 'fair_value',
      locked_curves: 'locked/{cohort}.csv',
    },
    ...settings,
  };
  const curves = [
    ...periods.flatMap((period) => (period.new ?? []).map(({ month, curve }) => [month - 1, curve])),
    ...[...(opening ? [opening] : []), ...periods].map(({ end, curve }) => [end, curve]),
  ];
  return {
    'ifrs17.yaml': JSON.stringify({ currency: 'IDR', decimals: { IDR: 6 }, ifrs17 }, null, 1),
    'flows.csv': `${[HEADER, ...rowsOf(example, 'life/2021/remaining')].join('\n')}\n`,
    ...Object.fromEntries(curves.map(([month, curve]) => [`curves/${nameOf(month)}.csv`, curveCsv(curve)])),
    ...(opening && { 'locked/2021.csv': curveCsv(opening.locked_curve) }),
  };
}

/** Measures a folder that has ifrs17.yaml, without starting the command line. */
export const measureFolder = async (folder, end) =>
  measureFile(loadFileConfiguration(join(folder, 'ifrs17.yaml')), monthOf(end));

export const figureIn = (results, name) => name.split('.').reduce((within, key) => within?.[key], results);
