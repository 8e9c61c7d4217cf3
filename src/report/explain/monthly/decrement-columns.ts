import { isGuaranteed } from '../../../actuarial/products/product.js';
import { yearsBy } from '../../../actuarial/projection/moment.js';
import { less, ONE, product, ZERO } from '../formula.js';
import type { SheetLives } from '../sheet-lives.js';
import { type MonthColumns, type Name, overMonth } from './month-columns.js';

/** The share in force and the deaths, on each status and then added up. Deaths are uniform over the policy year. */
function statusColumns(columns: MonthColumns, { statuses }: SheetLives): void {
  const several = statuses.length > 1;
  for (const [index, { lives, alive, label }] of statuses.entries()) {
    const [inForce, deaths] = (['inForce', 'deaths'] as const).map((name): Name => `${name}${several ? index : ''}`);
    const suffix = several ? `, ${label}` : '';
    columns.formula(inForce, `In force${suffix}`, ({ k, at, any }) =>
      k === 0
        ? Number(alive)
        : product(
            less(at(inForce, -1), at(deaths, -1)),
            less(ONE, any('diagnosed', -1)),
            less(ONE, at('lapsing', -1)),
            columns.has('lasts') ? at('lasts') : ONE,
          ),
    );
    columns.formula(deaths, `Deaths${suffix}`, ({ k, r, at }) => {
      const rates = lives.map((life) => at(`q${life}`));
      const q = rates.length > 1 ? `(1-${rates.map((rate) => `(1-${rate})`).join('*')})` : rates[0];
      const [part, gone] = k === 0 ? ['(1-month_gone)*', `(${r}+month_gone)`] : ['', r];
      return `${at(inForce)}*${part}${q}/(12-${gone}*${q})`;
    });
  }
  if (!several) return;
  for (const [name, heading] of [
    ['inForce', 'In force'],
    ['deaths', 'Deaths'],
  ] as const) {
    columns.formula(name, heading, ({ at }) =>
      statuses.map(({ sign }, index) => (sign < 0 ? '-' : index > 0 ? '+' : '') + at(`${name}${index}`)).join(''),
    );
  }
}

/** Who is in force, and who leaves. */
export function decrementColumns(columns: MonthColumns, lives: SheetLives): void {
  const { today, annuity, lapseAmounts } = columns.projected;
  columns.inputs('mayLapse', 'May lapse', ({ pays }) => pays.mayLapse, '0');
  statusColumns(columns, lives);
  if (columns.has('incidence'))
    columns.formula('diagnosed', 'Share diagnosed', (row) => `1-${overMonth(`1-${row.at('incidence')}`, row)}`);
  columns.formula('lapsing', 'Share that lapses', ({ at, any }) => {
    // As in the close, a plain share of the sum assured counts as a surrender value even if that sum is 0.
    const value = any(lapseAmounts ? 'surrenderValue' : 'surrender_share');
    const may = value === ZERO ? at('mayLapse') : `IF(${value}>0,${at('maySurrender')},${at('mayLapse')})`;
    return `${may}*(1-(1-${at('lapseRate')})^(1/12))`;
  });
  if (!annuity || !columns.has('guaranteed')) return;
  columns.formula('vested', 'Owed the guarantee', ({ k, month, at }) => {
    if (k === 0) return Number(isGuaranteed(annuity, yearsBy(today)));
    return month === 12 * annuity.from ? at('inForce') : at('vested', -1);
  });
}
