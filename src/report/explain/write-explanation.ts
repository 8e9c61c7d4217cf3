import { InputError, messageOf, systemCodeOf } from '../../errors.js';
import type { FoundPolicy } from '../../explain/find-policy.js';
import { netLevelValuer, type Working } from '../../explain/working.js';
import { survivalIsRisk, withMargins } from '../../valuation/valuers/gross-basis.js';
import { GrossPremiumValuer } from '../../valuation/valuers/gross-premium-valuer.js';
import type { NetPremiumValuer } from '../../valuation/valuers/net-premium-valuer.js';
import { premiumPeriod } from '../../valuation/valuers/unearned-premium-valuer.js';
import { COLOURS } from '../layout/chart-xml.js';
import type { Sheet } from '../layout/sheet.js';
import { writeWorkbook } from '../layout/write-workbook.js';
import { calculate } from './calculate.js';
import { grossPremiumModel } from './gross-premium-model.js';
import { Model, rowOf } from './model.js';
import { defineInterimReserve, netPremiumModel, RESERVE } from './net-premium-model.js';

function defineUnearned(model: Model): string {
  const { policy, valuationDate } = model.found;
  const { days, daysGone, instalment } = premiumPeriod(policy, valuationDate);
  model.define('instalment', 'The premium of the current period', `gross_premium*${instalment}`, model.money);
  model.define('period_days', 'Days in that period', days, '0');
  model.define('days_gone', 'Days gone', daysGone, '0');
  return 'instalment*(period_days-days_gone)/period_days';
}

/** Returns the formula of the reserve, and the sheet of reserves by year. */
function defineOnLives(model: Model): { held: string; reserves: Sheet } {
  const { found, basis } = model;
  const { policy, valuer } = found;
  model.input(
    'interest',
    basis.curve ? 'Interest at the shortest term; a change moves the whole curve' : 'Interest',
    basis.interest,
    '0.000%',
  );
  model.define('discount', 'v = 1/(1+i)', '1/(1+interest)');
  model.define('force', 'δ = ln(1+i)', 'LN(1+interest)');
  const issued = policy.copy();
  issued.deaths = 0;
  const asIssued = netLevelValuer({ ...found, policy: issued }, basis);
  if (!asIssued) throw new InputError('The policy has no net level premium, so no workbook can be made.');
  const net = netPremiumModel(model, asIssued.contract.cover, valuer.years);
  const held =
    valuer instanceof GrossPremiumValuer
      ? grossPremiumModel(model, net, valuer)
      : defineInterimReserve(model, net, valuer as NetPremiumValuer);
  return { held, reserves: net.reserves };
}

function addChart({ front, basis }: Model, reserves: Sheet): void {
  const column = (letter: string): number[] =>
    reserves.rows.slice(rowOf(0) - 1).map(({ cells }) => Number(cells[letter.charCodeAt(0) - 65].value));
  const series = (name: string, colour: string, letter: string) => ({
    name,
    colour,
    ...reserves.range(letter, rowOf(0), column(letter)),
  });
  front.chart({
    kind: 'lines',
    title: 'Terminal reserve by policy year',
    categories: reserves.range('A', rowOf(0), column('A')),
    series: [
      series('Net level', COLOURS.second, RESERVE.netLevel),
      series(`This basis (${basis.method})`, COLOURS.main, RESERVE.money),
    ],
  });
}

/** A workbook whose formulas go from the mortality rates to the policy's reserve. */
export async function writeExplanation(found: FoundPolicy, working: Working, path: string): Promise<void> {
  const { policy } = found;
  const { product, basis } = policy.productBasis;
  const model = new Model(found, basis.margins ? withMargins(basis, survivalIsRisk(product)) : basis);
  const { front } = model;
  front.paragraph(`The reserve at ${working.valuation_date}`, 'title');
  for (const line of working.description) front.paragraph(line);
  front.paragraph(
    `Change a shaded cell and the rest follows.${basis.margins ? ' Rates and expenses include the margins.' : ''}`,
    'note',
  );
  front.section('Inputs');
  model.amount('sum_assured', 'Sum assured', policy.sumAssured);
  if (policy.productBasis.needsPremium) model.amount('gross_premium', 'Gross premium', policy.grossPremium);
  if (policy.cashValue !== undefined) model.amount('cash_value', 'Cash value', policy.cashValue);

  const { held, reserves } = basis.table ? defineOnLives(model) : { held: defineUnearned(model), reserves: undefined };
  front.section('Result');
  model.define(
    'reserve',
    'Reserve',
    `ROUND(${policy.cashValue === undefined ? held : `MAX(${held},cash_value)`},${policy.currency.decimals})`,
    model.money,
  );
  model.define('engine_reserve', 'Reserve in the close', Number(working.reserve), model.money);
  model.define('difference', 'Difference', 'reserve-engine_reserve', model.money);
  calculate(model.sheets);
  if (reserves) addChart(model, reserves);
  await writeWorkbook(model.sheets, path, working.valuation_date).catch((error) => {
    throw systemCodeOf(error) ? new InputError(`Cannot write ${path}: ${messageOf(error)}`) : error;
  });
}
