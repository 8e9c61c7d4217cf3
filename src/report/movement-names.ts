import type { EXCHANGE_LINE } from '../valuation/reporting/converted.js';
import type { BasisChange, ExhibitLine, MovementLine, ReserveMovement } from '../valuation/summary/summary.js';
import type { Say } from './report.js';

export function movementNames(say: Say): Record<MovementLine | typeof EXCHANGE_LINE, string> {
  return {
    opening: say('Opening reserve', 'Cadangan awal'),
    change_of_basis: say('Change of basis', 'Perubahan basis'),
    new_business: say('New business', 'Bisnis baru'),
    net_premiums: say('Valuation premiums', 'Premi valuasi'),
    tabular_interest: say('Tabular interest', 'Bunga tabular'),
    tabular_cost: say('Tabular cost', 'Biaya mortalita tabular'),
    expenses: say('Expenses provided for', 'Biaya yang dicadangkan'),
    benefit_payments: say('Staged and annuity payments', 'Dana tahapan dan anuitas'),
    expected_lapses: say('Expected lapses', 'Pembatalan yang diharapkan'),
    released_by_death: say('Released by death', 'Dilepas karena meninggal'),
    released_by_maturity: say('Released by maturity and expiry', 'Dilepas karena habis kontrak'),
    released_by_surrender: say('Released by surrender', 'Dilepas karena tebus'),
    released_by_lapse: say('Released by lapse', 'Dilepas karena batal'),
    vanished: say('Vanished with no status', 'Hilang tanpa status'),
    rejected: say('Rejected in this run', 'Ditolak pada proses ini'),
    appeared: say('Appeared with an old issue date', 'Muncul dengan tanggal terbit lama'),
    alterations: say('Alterations', 'Perubahan polis'),
    change_in_unit_funds: say('Change in unit funds', 'Perubahan dana unit'),
    fund_variance: say('Fund variance (non-unit)', 'Selisih dana (non-unit)'),
    change_in_floors: say('Change in floors', 'Perubahan batas bawah'),
    exchange_differences: say('Exchange differences', 'Selisih kurs'),
    residual: say('Residual', 'Selisih tak terjelaskan'),
    closing: say('Closing reserve', 'Cadangan akhir'),
  };
}

export function basisStepNames(say: Say): Record<keyof BasisChange, string> {
  return {
    passing_of_time: say('Passing of time', 'Berjalannya waktu'),
    interest: say('New curve or interest rate', 'Kurva atau tingkat bunga baru'),
    mortality: say('Mortality', 'Mortalita'),
    lapses: say('Lapses', 'Pembatalan'),
    expenses: say('Expenses and commission', 'Biaya dan komisi'),
    other: say('Other assumptions', 'Asumsi lain'),
    corrected_rules: say('Corrected rules', 'Koreksi aturan'),
    not_split: say('Not split, in runs of an earlier release', 'Tidak dirinci, pada proses rilis sebelumnya'),
  };
}

export function exhibitNames(say: Say): Record<ExhibitLine, string> {
  const { new_business, appeared, rejected, vanished, alterations, residual } = movementNames(say);
  return {
    opening: say('In force at the start', 'Aktif pada awal periode'),
    new_business,
    appeared,
    death: say('Death', 'Meninggal'),
    maturity: say('Maturity', 'Jatuh tempo'),
    expiry: say('Expiry', 'Berakhir'),
    surrender: say('Surrender', 'Tebus'),
    lapse: say('Lapse', 'Batal'),
    rejected,
    vanished,
    alterations,
    residual,
    closing: say('In force at the end', 'Aktif pada akhir periode'),
  };
}

export interface WaterfallBar {
  readonly line: MovementLine;
  readonly from: number;
  readonly to: number;
  readonly kind: 'total' | 'up' | 'down';
}

/** The lines that moved, as bars; and where the axis starts, so that small steps show beside a large reserve. */
export function waterfall(movement: ReserveMovement): {
  bars: WaterfallBar[];
  least: number | undefined;
} {
  let level = 0;
  const bars = (Object.entries(movement) as [MovementLine, string][]).flatMap(([line, text]): WaterfallBar[] => {
    const amount = Number(text);
    const total = line === 'opening' || line === 'closing';
    const from = total ? 0 : level;
    level = from + amount;
    return total || amount !== 0 ? [{ line, from, to: level, kind: total ? 'total' : amount > 0 ? 'up' : 'down' }] : [];
  });
  const [lowest, highest] = [Math.min, Math.max].map((pick) => pick(...bars.map(({ to }) => to)));
  const step = 10 ** Math.floor(Math.log10(highest - lowest || 1));
  const least = step * Math.floor((lowest - (highest - lowest) / 2) / step);
  return { bars, least: least > 0 && highest > lowest ? least : undefined };
}
