import type { Assumptions } from '../basis/assumptions.js';
import { type CivilDate, monthIndex } from '../calendar/dates.js';
import { InputError } from '../errors.js';
import { minorToText } from '../money/minor-units.js';
import { decimalsOf } from '../money/money.js';
import { supplies } from '../portfolio/layout.js';
import type { ClaimsSummary, LineKey, OutstandingClaims } from './claims-summary.js';
import { type Estimated, estimateIbnr } from './ibnr/estimate.js';
import { type IbnrByLine, ibnrOf } from './ibnr/ibnr-schema.js';
import { LineClaims, lineId } from './ibnr/line-claims.js';
import { type EarlierClaims, runOffOf } from './ibnr/run-off.js';
import type { ProductClaims } from './register/claim-totals.js';
import type { ReadRegister } from './register/read-register.js';

const keyOf = ({ currency, product }: ProductClaims): LineKey => ({ currency: currency.code, line: product.line });

function outstandingOf(own: ProductClaims): OutstandingClaims {
  const text = (minor: bigint): string => minorToText(minor, own.currency.decimals);
  return {
    ...keyOf(own),
    product: own.product.name,
    claims: own.claims,
    amount: text(own.amount.value),
    paid: text(own.amount.value - own.outstanding.value),
    outstanding: text(own.outstanding.value),
    ceded: text(own.ceded.value),
  };
}

/** Each line that has claims now, or had any in the opening run. */
function linesOf(
  products: readonly ProductClaims[],
  earlier: readonly LineKey[],
  { decimals }: Assumptions,
): LineClaims[] {
  const keys = new Map(
    [...products.map(keyOf), ...earlier].map(({ currency, line }) => [lineId({ currency, line }), { currency, line }]),
  );
  return [...keys]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(
      ([id, key]) =>
        new LineClaims(
          key,
          decimalsOf(decimals, key.currency),
          products.filter((own) => lineId(keyOf(own)) === id),
        ),
    );
}

/** One set of expected claims would otherwise be counted once for each line or currency. */
function refuseSharedExpected(lines: readonly LineClaims[], ibnr: IbnrByLine, { currency }: Assumptions): void {
  const own = lines.filter(({ products }) => products.length > 0).map(({ key }) => key);
  for (const [name, settings] of Object.entries(ibnr)) {
    if (settings.method !== 'bornhuetter_ferguson') continue;
    const served = own.filter(({ line }) => ibnrOf(ibnr, line) === settings);
    const [names, currencies] = (['line', 'currency'] as const).map((part) => [
      ...new Set(served.map((key) => key[part])),
    ]);
    if (names.length > 1)
      throw new InputError(
        `claims.ibnr gives the same expected claims to ${names.join(' and ')}. Give each line its own, under its name.`,
      );
    if (currencies.length > 1 && !currency && '' in settings.expected)
      throw new InputError(
        `claims.ibnr.${name}.expected must go by currency, since the claims are in ${currencies.join(' and ')}.`,
      );
  }
}

/** A choice for a currency that has no claims, as when its code is misspelt, would otherwise be passed over. */
function idleChoiceWarnings(lines: readonly LineClaims[], ibnr: IbnrByLine): string[] {
  return Object.entries(ibnr).flatMap(([name, settings]) => {
    if (!('factors' in settings)) return [];
    const served = lines.filter(({ key }) => ibnrOf(ibnr, key.line) === settings);
    const named = [...settings.factors, ...settings.leave_out].flatMap(({ currency }) => currency ?? []);
    return [...new Set(named)]
      .filter((currency) => !served.some(({ key }) => key.currency === currency))
      .map(
        (currency) =>
          `claims.ibnr.${name} has a choice for ${currency}, in which it has no claims, so the choice has no effect.`,
      );
  });
}

/** The outstanding claims and the IBNR of a register that has been read. */
export function claimsReserves(
  { tally, layout, rows }: ReadRegister,
  ibnr: IbnrByLine,
  assumptions: Assumptions,
  valuationDate: CivilDate,
  earlier?: EarlierClaims,
): { summary: ClaimsSummary; warnings: string[] } {
  const products = tally.totals.sorted();
  const lines = linesOf(
    products,
    earlier ? [...earlier.summary.outstanding, ...earlier.summary.ibnr] : [],
    assumptions,
  );
  refuseSharedExpected(lines, ibnr, assumptions);
  const lastMonth = monthIndex(valuationDate);
  const warnings = idleChoiceWarnings(lines, ibnr);
  const estimates = lines.map((claims): Estimated | undefined => {
    const { line, currency } = claims.key;
    const settings = ibnrOf(ibnr, line);
    const about = `The IBNR of ${line} in ${currency}:`;
    if (claims.products.length === 0 || settings?.method === 'none') return undefined;
    if (!settings) {
      warnings.push(`${about} claims.ibnr gives it no method, so nothing is held. Give one, or method: none.`);
      return undefined;
    }
    try {
      const estimated = estimateIbnr(claims, settings, lastMonth, assumptions.currency);
      warnings.push(...estimated.warnings.map((warning) => `${about} ${warning}`));
      return estimated;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${about} ${error.message}`) : error;
    }
  });
  const reinsured = products.filter(({ product }) => product.reinsurance).map(({ product }) => product.name);
  if (reinsured.length > 0 && !supplies(layout, 'ceded_share'))
    warnings.push(
      `The claims register has no ceded_share, so no claim is ceded under the treaty of ${[...new Set(reinsured)].join(', ')}.`,
    );
  const summary = {
    forms: layout.forms,
    rows,
    outstanding: products.filter(({ claims }) => claims > 0).map(outstandingOf),
    ibnr: estimates.flatMap((estimated) => estimated?.estimate ?? []),
    run_off: earlier && lines.map((claims, at) => runOffOf(claims, estimates[at], earlier, lastMonth)),
  };
  return { summary, warnings };
}
