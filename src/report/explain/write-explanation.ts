import { withMargins } from '../../basis/margins.js';
import { InputError, messageOf, systemCodeOf } from '../../errors.js';
import type { FoundPolicy } from '../../explain/find-policy.js';
import { RATE_FILES_TITLE, rateInWords } from '../../explain/rate-files.js';
import type { Working } from '../../explain/working.js';
import { premiumPeriod } from '../../valuation/valuers/unearned-premium-valuer.js';
import { COLOURS } from '../layout/chart-xml.js';
import type { Sheet } from '../layout/sheet.js';
import { writeWorkbook } from '../layout/write-workbook.js';
import { calculate } from './calculate.js';
import { grossPremiumModel } from './gross-premium-model.js';
import { Model, type ReserveModel, rowOf } from './model.js';
import { netPremiumModel } from './net-premium-model.js';
import { defineResult } from './result.js';

function defineUnearned(model: Model): string {
  const { policy, valuationDate } = model.found;
  const { days, daysGone, instalment } = premiumPeriod(policy, valuationDate);
  model.define('instalment', 'The premium of the current period', `gross_premium*${instalment}`, model.money);
  model.define('period_days', 'Days in that period', days, '0');
  model.define('days_gone', 'Days gone', daysGone, '0');
  return 'instalment*(period_days-days_gone)/period_days';
}

function defineReserve(model: Model, working: Working): ReserveModel {
  const { valuer } = model.found;
  switch (valuer.approach) {
    case 'net_premium':
      return netPremiumModel(model, valuer);
    case 'gross_premium':
      return grossPremiumModel(model, valuer, working);
    case 'unearned_premium':
      return { held: defineUnearned(model) };
  }
}

function addChart(model: Model, { title, sheet: reserves, own, netLevel }: NonNullable<ReserveModel['chart']>): void {
  const column = (letter: string): number[] =>
    reserves.rows.slice(rowOf(0) - 1).map(({ cells }) => Number(cells[letter.charCodeAt(0) - 65].value));
  const series = (name: string, colour: string, letter: string) => ({
    name,
    colour,
    ...reserves.range(letter, rowOf(0), column(letter)),
  });
  // One point makes no line.
  if (column('A').length < 2) return;
  model.front.chart({
    kind: 'lines',
    title,
    categories: reserves.range('A', rowOf(0), column('A')),
    series: [
      ...(netLevel ? [series('Net level', COLOURS.second, netLevel)] : []),
      series(`This basis (${model.basis.method})`, COLOURS.main, own),
    ],
  });
}

/** Sheets whose formulas go from the mortality rates to the policy's reserve, each formula with its value. */
export function explanationSheets(found: FoundPolicy, working: Working): Sheet[] {
  const { policy } = found;
  const { kind, basis, needsPremium } = policy.productBasis;
  const model = new Model(found, basis.margins ? withMargins(basis, kind.risk) : basis);
  const { front } = model;
  front.paragraph(`The reserve at ${working.valuation_date}`, 'title');
  for (const line of working.description) front.paragraph(line);
  front.paragraph(
    `Change a shaded cell and the rest follows.${basis.margins ? ' Rates and expenses include the margins.' : ''}`,
    'note',
  );
  if (working.limits) front.paragraph(working.limits, 'note');
  front.section('Inputs');
  model.amount('sum_assured', 'Sum assured', policy.sumAssured);
  if (needsPremium) model.amount('gross_premium', 'Gross premium', policy.grossPremium);
  if (policy.premiumsPaid !== undefined) model.amount('premiums_paid', 'Premiums paid', policy.premiumsPaid);
  if (policy.cashValue !== undefined) model.amount('cash_value', 'Cash value', policy.cashValue);

  const { held, chart } = defineReserve(model, working);
  defineResult(model, working, held);
  model.unshadeUnused();
  calculate(model.sheets);
  if (working.rate_files) {
    front.section(RATE_FILES_TITLE);
    for (const used of working.rate_files) front.paragraph(rateInWords(used));
  }
  if (chart) addChart(model, chart);
  return model.sheets;
}

export async function writeExplanation(found: FoundPolicy, working: Working, path: string): Promise<void> {
  await writeWorkbook(explanationSheets(found, working), path, working.valuation_date).catch((error) => {
    throw systemCodeOf(error) ? new InputError(`Cannot write ${path}: ${messageOf(error)}`) : error;
  });
}
