import { claimMonth } from '../../actuarial/claims.js';
import type { Cover } from '../../actuarial/cover.js';
import { monthsWithin } from '../../actuarial/instalments.js';
import { isGuaranteed } from '../../actuarial/products/product.js';
import { VaryingCover } from '../../actuarial/varying-cover.js';
import { columnName } from '../../files/workbook/column-name.js';
import type { Cell } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';
import { ONE, product } from './formula.js';
import { figure, type Model, rowOf, type Signed } from './model.js';
import { annuityFormula, instalmentsFormula, statusSheets } from './status-sheets.js';

/** The columns that a cover adds to each status's sheet. */
export const COVER = {
  claims: 'G',
  payments: 'H',
  benefits: 'I',
  premium: 'J',
  toH: 'K',
  toK: 'L',
  toN: 'M',
  deficiency: 'N',
} as const;

/** The column of a vested bonus's cover, which comes last. */
export const bonusColumn = ({ basis }: Model): string => (basis.deficiency_reserve ? 'O' : 'N');

const monthsOf = (cover: Cover, t: number): number =>
  cover instanceof VaryingCover ? monthsWithin(cover.months, t) : 12;

/** A whole year's death benefit is its months' average, weighted by their discount; a short year's is their discounted sum. */
function deathFormula(model: Model, cover: Cover, months: number, benefit: (r: number) => string): string {
  const discounts = Array.from({ length: months }, (_, r) => {
    const paid = claimMonth(model.basis.claims, cover.lives.frequency, r, months);
    return paid === undefined
      ? `discount^(${r}/12)*IF(force=0,1,12*(1-discount^(1/12))/force)`
      : `discount^(${paid}/12)`;
  });
  const weighted = discounts.map((discount, r) => product(benefit(r), discount)).join('+');
  return `(${weighted})/${months === 12 ? `(${discounts.join('+')})` : 12}`;
}

/** Columns: A t, B death benefit, C paid on survival to the year's end, D guaranteed payments, then the months. */
function benefitsSheet(model: Model, cover: Cover): Sheet {
  const varying = cover instanceof VaryingCover ? cover : undefined;
  const byMonth = (t: number): number[] =>
    Array.from({ length: monthsOf(cover, t) }, (_, r) => varying?.onDeath(12 * t + r) ?? cover.benefit.onDeath);
  const uneven = (t: number): boolean => new Set(byMonth(t)).size > 1 || monthsOf(cover, t) < 12;
  const years = Array.from({ length: cover.term }, (_, t) => t);
  const months = years.some(uneven) ? Array.from({ length: 12 }, (_, r) => `Month ${r + 1}`) : [];
  const sheet = model.sheet('Benefits', 'What policy year t+1 pays, per unit sum assured', [
    't',
    'On death',
    'On survival',
    'Guaranteed',
    ...months,
  ]);
  sheet.add();
  const annuity = varying?.pays.annuity;
  for (const t of years) {
    const row = rowOf(t);
    const certain = annuity && isGuaranteed(annuity, t);
    sheet.add(
      { value: t },
      figure(
        uneven(t) ? deathFormula(model, cover, monthsOf(cover, t), (r) => columnName(4 + r) + row) : byMonth(t)[0],
      ),
      figure(t + 1 === cover.term ? cover.benefit.atMaturity : (varying?.staged(t) ?? 0)),
      figure(certain ? `${instalmentsFormula('', annuity.frequency, 12, annuity.inArrears)}+discount*D${row + 1}` : 0),
      ...(uneven(t) ? byMonth(t).map((benefit) => figure(benefit)) : []),
    );
  }
  return sheet;
}

/** Each value is this year's part, plus the next year's value discounted for interest and survival. */
export function coverSheets(model: Model, cover: Cover): { parts: Signed; benefits: Sheet } {
  const benefits = benefitsSheet(model, cover);
  const varying = cover instanceof VaryingCover ? cover : undefined;
  const annuity = varying?.pays.annuity;
  const { frequency } = cover.lives;
  const { deficiency_reserve } = model.basis;
  const anyBonus = model.found.policy.vestedBonus !== 0;

  function cells(t: number, row: number): Cell[] {
    const months = monthsOf(cover, t);
    const [death, lump, guaranteed] = ['B', 'C', 'D'].map((column) => (at: number) => benefits.reference(column + at));
    const certain = annuity && isGuaranteed(annuity, t);
    const within = (due: number): string | number =>
      due === 12 ? `E${row}` : due > 0 ? instalmentsFormula(`B${row}`, frequency, due) : 0;
    const onwards = (column: string): string => `discount*C${row}*${column}${row + 1}`;
    let payments: string | number = 0;
    if (certain) payments = instalmentsFormula('', annuity.frequency, 12, annuity.inArrears);
    else if (annuity && t >= annuity.from) {
      payments = `MAX(0,${annuityFormula(model, annuity.frequency, row)}${annuity.inArrears ? `-(1-discount*C${row})/${annuity.frequency}` : ''})`;
    }
    const survivors = months === 12 ? `discount*C${row}` : `discount^(${months}/12)*(1-${months}/12*B${row})`;
    const shortfall = `IF(sum_assured=0,0,MAX(0,'Reserve'!E${row}-gross_premium/sum_assured))`;
    // A bonus is level cover of 1, paid on death or at the end of the term.
    const bonusClaims = months === 12 ? `F${row}` : `B${row}*${deathFormula(model, cover, months, () => ONE)}`;
    const bonusLater = t + 1 === cover.term ? ONE : bonusColumn(model) + (row + 1);
    return [
      figure(`${death(row)}*${months === 12 ? 'F' : 'B'}${row}`),
      figure(payments),
      figure(
        `G${row}+H${row}+${survivors}*(${lump(row)}+I${row + 1})${certain ? `+discount*B${row}*${guaranteed(row + 1)}` : ''}`,
      ),
      figure(within(monthsWithin(varying?.premiumMonths ?? 12 * cover.premiumTerm, t))),
      figure(`J${row}+${onwards('K')}`),
      figure(`IF(A${row}<modified_years,J${row}+${onwards('L')},0)`),
      figure(`${within(months)}+${onwards('M')}`),
      ...(deficiency_reserve ? [figure(`${shortfall}*J${row}+${onwards('N')}`)] : []),
      ...(anyBonus ? [figure(`${bonusClaims}+${product(survivors, bonusLater)}`)] : []),
    ];
  }
  const headings = [
    'Claims',
    'Annuity paid',
    'B(t)',
    'Premiums of the year',
    'a(t,h−t)',
    'a(t,k−t)',
    'a(t,n−t)',
    ...(deficiency_reserve ? ['Deficiency'] : []),
    ...(anyBonus ? ['Paid-up cover of 1'] : []),
  ];
  const columns = { headings, cells };
  return { benefits, parts: statusSheets(model, cover.lives, cover.benefit.forLife, 0, '', columns, cover.term) };
}
