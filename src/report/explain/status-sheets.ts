import type { ClaimsName } from '../../actuarial/claims.js';
import type { FractionalName } from '../../actuarial/fractional.js';
import type { InsuredLives } from '../../actuarial/lives.js';
import { ultimateRate } from '../../actuarial/mortality-table.js';
import type { PresentValues } from '../../actuarial/present-values.js';
import { singleLife } from '../../actuarial/status.js';
import { type Cell, EMPTY } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';
import { across, figure, type Model, rowOf, type Signed } from './model.js';
import { STATUSES } from './sheet-lives.js';

// Columns: A t, B q, C p, D μ, E a(t,1), F A(t,1), then whatever the caller adds from G on.

/** Σ v^(r/12)·(1 − r·q/12)/m over the months r of the payments. */
export function instalmentsFormula(q: string, m: number, months = 12, inArrears = false): string {
  const terms = Array.from({ length: Math.ceil((months * m) / 12) }, (_, k) => ((inArrears ? k + 1 : k) * 12) / m).map(
    (r) => (r === 0 ? '1' : `discount^(${r}/12)${q && `*(1-${r}/12*${q})`}`),
  );
  return `(${terms.join('+')})/${m}`;
}

type YearFormula = (m: number, row: number) => string;

const twoTerms: YearFormula = (m, row) => `1-${m - 1}/${2 * m}*(1-discount*C${row})`;

const ANNUITIES: Record<FractionalName, YearFormula> = {
  udd: (m, row) => instalmentsFormula(`B${row}`, m),
  woolhouse2: twoTerms,
  woolhouse3: (m, row) =>
    `${twoTerms(m, row)}-${m * m - 1}/${12 * m * m}*(force+D${row}-discount*C${row}*(force+D${row + 1}))`,
};

const INSURANCES: Record<ClaimsName, YearFormula> = {
  end_of_year: (_, row) => `discount*B${row}`,
  end_of_period: (m, row) => `1-${m}*(1-discount^(1/${m}))*E${row}-discount*C${row}`,
  immediate: (_, row) => `IF(interest=0,1,interest/force)*discount*B${row}`,
};

export function annuityFormula({ basis }: Model, m: number, row: number): string {
  return m === 1 ? '1' : ANNUITIES[basis.fractional](m, row);
}

export interface StatusColumns {
  readonly headings: readonly string[];
  cells(t: number, row: number): Cell[];
}

/** A sheet for each life and for their joint life. Returns those that add up to the policy's status. */
export function statusSheets(
  model: Model,
  lives: InsuredLives,
  closed: boolean,
  yearsOlder: number,
  prefix: string,
  own: StatusColumns,
  years?: number,
): Signed {
  const { frequency: m, kind } = lives;
  const statuses = lives.lives.map(({ rates, issueAge }) => singleLife(rates, issueAge + yearsOlder, closed));
  const headings = ['t', 'q', 'p', 'μ', 'a(t,1)', 'A(t,1)'];
  const fill = (
    name: string,
    title: string,
    length: number,
    counted: boolean,
    before: Cell[],
    first: (t: number, row: number) => Cell[],
  ): Sheet => {
    const sheet = model.sheet(prefix + name, title, counted ? [...headings, ...own.headings] : headings.slice(0, 4));
    sheet.add({ value: -1 }, ...before);
    const end = Math.min(length, years ?? length);
    for (let t = 0; t <= end; t++) {
      const row = rowOf(t);
      const values =
        counted && t < end
          ? [
              figure(annuityFormula(model, m, row)),
              figure(INSURANCES[model.basis.claims](m, row)),
              ...own.cells(t, row),
            ]
          : [];
      sheet.add({ value: t }, ...first(t, row), ...values);
    }
    return sheet;
  };
  const single = statuses.map(({ survival }, index) => {
    const { rates, issueAge } = lives.lives[index];
    const age = issueAge + yearsOlder;
    const before = rates.select && survival[0] ? 1 : (ultimateRate(rates, age - 1) ?? 1);
    const title = `Life ${index + 1}, issued at age ${age}${closed ? ', on the closed table' : ''}`;
    return fill(
      `Life ${index + 1}`,
      title,
      survival.length,
      kind !== 'joint_life',
      before < 1 ? [figure(before), figure('1-B3')] : [],
      (t, row) => {
        const [was, is] = [`C${row - 1}`, `C${row}`];
        const force = figure(`IF(AND(${was}>0,${is}>0),-LN(${was}*${is})/2,IF(${was}+${is}>0,-LN(${was}+${is}),0))`);
        return [
          { ...figure(Number((1 - (survival[t] ?? 0)).toFixed(15))), style: 'input' },
          figure(`1-B${row}`),
          force,
        ];
      },
    );
  });
  const both = (cell: string, operator: string): string => single.map((sheet) => sheet.reference(cell)).join(operator);
  const length = Math.min(...statuses.map(({ survival }) => survival.length));
  const joint = (): Sheet =>
    fill('Joint life', 'Until the first death', length, true, [EMPTY], (_, row) => [
      figure(`1-C${row}`),
      figure(both(`C${row}`, '*')),
      figure(both(`D${row}`, '+')),
    ]);
  return STATUSES[kind].map(({ sign, lives }) => ({ sign, sheet: lives.length > 1 ? joint() : single[lives[0]] }));
}

/** Adds the sheets of W(y,j), and returns its formula. */
export function yardstickFormula(model: Model, lives: InsuredLives, yearsOlder: number, premiumYears: number): string {
  const values: PresentValues = lives.forLife(yearsOlder);
  const parts = statusSheets(model, lives, true, yearsOlder, `W(${yearsOlder}) `, {
    headings: ['Whole life cover', 'Premium annuity'],
    cells: (t, row) => [
      figure(`F${row}+discount*C${row}*G${row + 1}`),
      figure(t < Math.min(premiumYears, values.years) ? `E${row}+discount*C${row}*H${row + 1}` : 0),
    ],
  });
  return `${across(parts, `G${rowOf(0)}`)}/${across(parts, `H${rowOf(0)}`)}`;
}
