import { expect, test } from 'vitest';
import { rateKindOf, scaleOf, timeUnitOf } from '../../src/files/forms/units.js';

const each = (headings) => Object.entries(headings).flatMap(([meaning, list]) => list.map((one) => [one, meaning]));

test.each(
  each({
    years: ['POL_TERM_Y', 'Masa (thn)', 'Tenor Year', 'termYrs', '10Y', '30 Yr'],
    months: ['Tenor (bln)', 'Term mths', 'DURATIONIF_M', 'TERMMONTHS', 'Jangka waktu (bulan)', '6M', '3 Mo'],
    weeks: ['Tenor (minggu)', '2W'],
    days: ['Days to maturity', 'Tenor (hari)'],
    mixed: ['Term (years and months)'],
    undefined: ['Term', 'Maturity', 'Monthly premium', 'Birthday', 'M term'],
  }),
)('the time unit of %s is %s', (heading, unit) => expect(String(timeUnitOf(heading))).toBe(unit));

test.each(
  each({
    '-2': ['Spot (%)', 'rate_pct', 'Bunga (persen)'],
    '-3': ['1000qx', 'q ‰', 'qx per mille', 'Rates per 1,000', 'qx x 1000', '1000_q', 'permil'],
    '-4': ['Spot (bps)', 'q per 10.000'],
    '-5': ['Deaths per 100,000', '100000 qx'],
    undefined: ['qx', 'TMI 2019', 'Radix 100,000', 'Table 21000 q'],
  }),
)('the scale of the rate %s is %s', (heading, power) => expect(String(scaleOf(heading, 'rate'))).toBe(power));

test.each(
  each({
    3: ["Sum assured ('000)", 'UP (ribu)', 'SA x1000', 'SA_000'],
    6: ['UP (Rp juta)', 'Sum assured in millions', 'UP_JT', 'SA (000,000)'],
    9: ['UP (miliar)'],
    undefined: ['Sum assured', 'Premium 2000'],
  }),
)('the scale of the amount %s is %s', (heading, power) => expect(String(scaleOf(heading, 'amount'))).toBe(power));

test.each(
  each({
    spot: ['Spot-Rate', 'Zero coupon yield'],
    forward: ['1y fwd', 'Forward rate'],
    par: ['Par yield', 'YTM', 'Yield to maturity'],
    yield: ['IBPA Yield', 'Imbal hasil'],
    discount_factor: ['Discount factor', 'DF', 'Faktor diskonto'],
    undefined: ['Rate', 'Discount rate', 'EUR'],
  }),
)('the kind of %s is %s', (heading, kind) => expect(String(rateKindOf(heading))).toBe(kind));
