import { INCURRED_BALANCES } from '../actuarial/ifrs17/group.js';
import { closingRates, valuesAt, worth } from '../actuarial/ifrs17/rates.js';
import { CASH_TYPES, fulfilment, totalOf } from '../actuarial/ifrs17/vector.js';
import { monthName } from '../calendar/dates.js';
import type { Ifrs17Settings } from '../configuration/ifrs17-schema.js';
import { csvText } from '../files/text/csv-writer.js';
import { type Decimals, decimalsOf, fixed, Money } from '../money/money.js';
import { openingTypes } from './checks.js';
import { lacksOwedInvestment } from './doubts.js';
import { HEADINGS, STAND_IN } from './input-file.js';
import { type InputRow, isVectorRow, type Kind, subjectName } from './input-rows.js';
import { type BookPeriod, byPortfolio, type Outlook, outlooksOf } from './outlook.js';
import type { Sources } from './sources.js';
import { Supplied } from './supplied.js';

type Amount = readonly [kind: Kind, type: string, amount: number];

/** No transition approach: the liability is taken to be the statutory reserve, or nil where there is none. */
async function openingOf(sources: Sources, month: number, group: Outlook): Promise<Amount[]> {
  const { settings } = sources;
  const { model } = settings.portfolios[group.portfolio];
  const { expected, reserve = 0 } = group;
  if (model === 'paa') return [['opening', 'unearned', totalOf(expected.units) - totalOf(expected.premium)]];
  const g = closingRates(month, await sources.closingCurve(group.currency, month));
  const margin = totalOf(expected.units) > 0 ? reserve - fulfilment(valuesAt(expected, g, month + 1, settings)) : 0;
  if (margin >= 0 || model === 'held') return [['opening', 'csm', margin]];
  return [group.reserve === undefined ? ['opening', 'csm', 0] : ['opening', 'loss_component', -margin]];
}

/** The opening fund, or else the opening PV, at the opening curve's rate for the period. */
function expectedReturn({ last }: Outlook, { month, lastClose }: BookPeriod): number {
  if (!last) return 0;
  const growth = worth(closingRates(lastClose, last.period.curve), lastClose + 1, month + 1);
  return (last.fund ?? last.closing.balances.pv) * (growth - 1);
}

/**
 * Expected amounts in place of those that a close lacks, each marked as such. Where the register gives the unpaid claims,
 * the claims paid are its own, `registerPaid`: a payment that lowered the liability with no cash would count as income.
 */
export async function standInRows(
  sources: Sources,
  period: BookPeriod,
  decimals: Decimals,
  since?: number,
  registerPaid: readonly InputRow[] = [],
): Promise<InputRow[]> {
  const { settings } = sources;
  const { month, lastClose } = period;
  const outlooks = await outlooksOf(sources, period);
  const supplied = new Supplied(sources, period, outlooks);
  const shareable = registerPaid.filter((row) =>
    outlooks.some(({ portfolio, currency }) => portfolio === row.portfolio && currency === row.currency),
  );
  const registered = new Supplied(sources, { ...period, rows: shareable }, outlooks);
  const rows: InputRow[] = [];
  const marked = { file: 'the expected amounts', period: month, since, at: 0.5, isStandIn: true };
  for (const group of outlooks.filter(({ isLive }) => isLive)) {
    const { name, portfolio, currency, due, last } = group;
    const amounts: Amount[] = [];
    if (month === lastClose) {
      if (!supplied.hasAny(name, 'opening', openingTypes(settings, group)))
        amounts.push(...(await openingOf(sources, month, group)));
    } else {
      if (!supplied.hasCash(name)) {
        const isFromRegister =
          settings.incurred_claims === 'register' && settings.portfolios[portfolio].products.length > 0;
        const paid = isFromRegister ? { ...due, claims: registered.amount(name, 'actual', 'claims') ?? 0 } : due;
        const cash = CASH_TYPES.filter((type) => type === 'premium' || due[type] !== 0 || paid[type] !== 0);
        amounts.push(...cash.map((type): Amount => ['actual', type, paid[type]]));
        // Unpaid claims stand as they were, unless the register gives them.
        if (last && !isFromRegister && !supplied.hasAny(name, 'incurred', INCURRED_BALANCES))
          amounts.push(
            ...INCURRED_BALANCES.filter((type) => last.period.incurred[type] !== 0).map(
              (type): Amount => ['incurred', type, last.period.incurred[type]],
            ),
          );
      }
      if (settings.portfolios[portfolio].model === 'vfa' && !supplied.hasAny(name, 'underlying', ['return']))
        amounts.push(['underlying', 'return', expectedReturn(group, period)]);
    }
    for (const [kind, type, exact] of amounts) {
      const amount = Number(fixed(exact, decimalsOf(decimals, currency)));
      rows.push({ ...marked, portfolio, currency, group: name, kind, type, amount });
    }
  }
  for (const groups of byPortfolio(outlooks).filter((own) => lacksOwedInvestment(settings, own, supplied))) {
    const { portfolio, currency } = groups[0];
    rows.push({ ...marked, portfolio, currency, kind: 'incurred', type: 'investment', amount: 0 });
  }
  return rows;
}

function periodText({ period, since = period }: InputRow): string {
  const name = monthName(period);
  return { 2: `${name.slice(0, 4)}-Q${((period % 12) + 1) / 3}`, 11: name.slice(0, 4) }[period - since] ?? name;
}

/** Three decimals could be taken for thousands. */
const plain = (amount: number): string => new Money(amount).toFixed().replace(/\.\d{3}$/, '$&0');

/** Under `decimal_mark: comma` it has semicolons, as Excel then does. */
export function inputCsv(rows: readonly InputRow[], settings: Ifrs17Settings): string {
  const [mark, between] = settings.inputs.decimal_mark === 'comma' ? [',', ';'] : ['.', ','];
  const lines = rows.map((row) => {
    const [issued, month] = [row.issued, row.month].map((own) => (own === undefined ? '' : monthName(own)));
    const at = isVectorRow(row) || row.type === 'units' ? String(row.at).replace('.', mark) : '';
    const subject = csvText(subjectName(row, settings));
    return [
      periodText(row),
      subject,
      row.kind,
      issued,
      row.type,
      month,
      at,
      plain(row.amount).replace('.', mark),
      row.isStandIn ? STAND_IN : '',
    ];
  });
  return `${[Object.keys(HEADINGS), ...lines].map((cells) => cells.join(between)).join('\n')}\n`;
}
