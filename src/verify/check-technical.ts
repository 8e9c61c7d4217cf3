import { named } from '../basis/assumptions.js';
import { RESERVE_KINDS, type ReserveKind, TOTAL_KEYS } from '../basis/reserve-kinds.js';
import { parsePeriod } from '../calendar/period.js';
import { adjustmentsOf } from '../configuration/adjustments.js';
import { decimalsOf, Money, sumOf } from '../money/money.js';
import type { StoredRun } from '../record/stored-run.js';
import { groupedBy } from '../valuation/summary/grouped-by.js';
import type { PlainReserve } from './independent/claims.js';

type Reserve = Pick<PlainReserve, 'currency' | 'kind' | 'line' | 'product'> & Record<'gross' | 'ceded', Money | string>;

/** Of a figure that the close works out in floats. */
const FLOAT_NOISE = 1e-11;

const nameOf = ({ currency, kind, line, product }: Omit<Reserve, 'gross' | 'ceded'>): string =>
  `${kind} of ${product ?? (line || 'no line')} in ${currency}`;

function ofPolicies({ summary, configuration: { assumptions } }: StoredRun): Reserve[] {
  return summary.reserves.flatMap(
    ({ currency, product, reserve, unit_reserve = '0', ceded_reserve: ceded = '0', ...group }) => {
      const { method, unexpired_risk: risk } = named(assumptions.bases, group.basis);
      const key = { currency, product, line: named(assumptions.products, product).line };
      const cededFund = group.ceded_unit_reserve ?? '0';
      const excess = Money.max(0, new Money(risk?.claims_ratio ?? 0).plus(risk?.expense_ratio ?? 0).minus(1));
      return [
        {
          ...key,
          kind: method === 'unearned_premium' ? method : 'premium_reserve',
          gross: new Money(reserve).minus(unit_reserve),
          ceded: new Money(ceded).minus(cededFund),
        },
        { ...key, kind: 'unit_funds', gross: unit_reserve, ceded: cededFund },
        { ...key, kind: 'unexpired_risk', gross: excess.times(reserve), ceded: excess.times(ceded) },
      ];
    },
  );
}

/** Sets each technical reserve against its recomputed amount, and adds them up again. Returns what is wrong. */
export async function checkTechnical(run: StoredRun, ofClaims: readonly PlainReserve[]): Promise<string[]> {
  const { manifest, summary, configuration } = run;
  if (!manifest.technical_reserves && !summary.technical_reserves) return [];
  const { settings, assumptions } = configuration;
  const stated = summary.technical_reserves?.lines ?? [];
  const adjustments = settings.adjustments
    ? (await adjustmentsOf(configuration, parsePeriod(manifest.period))).lines
    : [];
  const recomputed = [...ofPolicies(run), ...ofClaims, ...adjustments];
  const problems: string[] = [];
  const expect = (
    what: string,
    figure: Money | string | undefined,
    found: Money,
    currency: string,
    units = 0,
  ): void => {
    const places = decimalsOf(assumptions.decimals, currency);
    const tolerance =
      units === 0
        ? 0
        : found
            .abs()
            .times(FLOAT_NOISE)
            .plus(units * 10 ** -places);
    if (
      !found
        .toDecimalPlaces(places)
        .minus(figure ?? Number.NaN)
        .abs()
        .lte(tolerance)
    )
      problems.push(`The ${what} is ${figure}, and recomputes as ${found.toFixed(places)}.`);
  };

  for (const [key] of groupedBy<Reserve>([...stated, ...recomputed], nameOf)) {
    for (const side of ['gross', 'ceded'] as const) {
      const [figure, found] = [stated, recomputed].map((lines: readonly Reserve[]) =>
        sumOf(lines.flatMap((line) => (nameOf(line) === nameOf(key) ? String(line[side]) : []))),
      );
      expect(
        `${side} ${nameOf(key)}`,
        figure,
        found,
        key.currency,
        Number(['ibnr', 'claims_margin'].includes(key.kind)),
      );
    }
  }
  for (const { standardError, ...key } of ofClaims) {
    const { triangle } =
      summary.claims?.ibnr.find(({ currency, line }) => currency === key.currency && line === key.line) ?? {};
    if (standardError)
      expect(
        `standard error of the ${nameOf(key)}`,
        triangle?.standard_error,
        new Money(String(standardError)),
        key.currency,
        1,
      );
  }

  const { reporting } = manifest;
  const inAll = new Map<string, Money>();
  for (const currency of new Set([
    ...stated.map((line) => line.currency),
    ...Object.keys(manifest.technical_reserves ?? {}),
  ])) {
    const own = stated.filter((line) => line.currency === currency);
    const totals = manifest.technical_reserves?.[currency];
    const [total, ceded] = (['gross', 'ceded'] as const).map((side) => sumOf(own.map((line) => line[side])));
    for (const key of TOTAL_KEYS) {
      const found = sumOf(own.flatMap(({ kind, gross }) => (RESERVE_KINDS[kind as ReserveKind] === key ? gross : [])));
      expect(`${key} in ${currency}`, totals?.[key], found, currency);
      if (!reporting) continue;
      const converted = found
        .times(reporting.rates[currency] ?? Number.NaN)
        .toDecimalPlaces(decimalsOf(assumptions.decimals, reporting.currency));
      for (const name of [key, 'total']) inAll.set(name, converted.plus(inAll.get(name) ?? 0));
    }
    for (const [key, found] of Object.entries({ total, ceded, net: total.minus(ceded) }))
      expect(`${key} technical reserve in ${currency}`, totals?.[key as 'total'], found, currency);
  }
  for (const [key, found] of inAll)
    expect(`company's ${key}`, reporting?.technical_reserves?.[key as 'total'], found, reporting?.currency ?? '');
  return problems;
}
