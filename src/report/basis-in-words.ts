import { type Method, needsOf } from '../basis/approaches.js';
import { type Basis, STATUTORY_ITEMS } from '../basis/assumptions.js';
import { ageBasisName, interestInWords, methodName } from './names.js';
import { projectionInWords } from './projection-in-words.js';
import { ratesInWords } from './rates-in-words.js';
import type { Report } from './report.js';

export type Fact = readonly [label: string, words: string];

function unexpiredRiskInWords(report: Report, { unexpired_risk: risk }: Basis): string {
  if (!risk) return '';
  const [claims, expenses] = [risk.claims_ratio, risk.expense_ratio].map((ratio) => report.percent(ratio));
  return report.say(
    `. Claims of ${claims} and expenses of ${expenses} of it are expected, and any excess over 100% is held as unexpired risk`,
    `. Klaim diperkirakan ${claims} dan biaya ${expenses} darinya; kelebihan di atas 100% dicadangkan sebagai risiko yang belum dijalani`,
  );
}

function methodInWords(report: Report, basis: Basis): string {
  const { say } = report;
  const { yardstick_years: yardstick = 19 } = basis;
  const over = (period: number | 'premium_term'): string =>
    period === 'premium_term'
      ? say('over the premium term', 'selama masa pembayaran premi')
      : say(`over at most ${period} years`, `selama paling lama ${period} tahun`);
  const [cost, upkeep] = [basis.acquisition_rate, basis.upkeep_rate].map((rate) => report.percent(rate ?? 0));
  const pay = typeof yardstick === 'number' ? yardstick : 'h − 1';
  const details: Record<Method, string> = {
    net_level: say(
      'one level net premium, with no allowance for expenses',
      'satu premi neto tetap, tanpa kelonggaran biaya',
    ),
    fpt: say(
      'the first premium pays only for the first year of cover',
      'premi pertama hanya membiayai risiko tahun pertama',
    ),
    commissioners: say(
      `the textbook allowance, from a ${pay}-pay whole life policy, uncapped`,
      `kelonggaran menurut buku teks, dari polis seumur hidup ${pay} kali bayar, tanpa batas`,
    ),
    crvm: say(
      'preliminary term, capped at the allowance of a 20-pay whole life policy',
      'preliminary term, dibatasi kelonggaran polis seumur hidup 20 kali bayar',
    ),
    new_jersey: say(
      `no reserve after the first year; the allowance is repaid ${over(basis.modification_years ?? 20)}`,
      `cadangan tahun pertama nol; kelonggaran dilunasi ${over(basis.modification_years ?? 20)}`,
    ),
    illinois: say(
      'plans dearer than 20-pay whole life get its allowance, repaid within 20 years; others full preliminary term',
      'polis yang lebih mahal dari seumur hidup 20 kali bayar memakai kelonggarannya, dilunasi dalam 20 tahun; lainnya full preliminary term',
    ),
    canadian: say(
      'plans dearer than ordinary whole life get its allowance; others full preliminary term',
      'polis yang lebih mahal dari seumur hidup biasa memakai kelonggarannya; lainnya full preliminary term',
    ),
    gross_premium: say(
      'benefits and expenses less gross premiums, projected by month from the valuation date',
      'manfaat dan biaya dikurangi premi bruto, diproyeksikan bulanan sejak tanggal valuasi',
    ),
    unearned_premium:
      say(
        'the part of the gross premium that pays for days still to come',
        'bagian premi bruto untuk hari yang belum dijalani',
      ) + unexpiredRiskInWords(report, basis),
    zillmer: say(
      `an acquisition cost of ${cost} of the sum assured, repaid ${over(basis.modification_years ?? 'premium_term')}`,
      `biaya akuisisi ${cost} dari uang pertanggungan, dilunasi ${over(basis.modification_years ?? 'premium_term')}`,
    ),
    premium_sufficiency: say(
      `an acquisition cost of ${cost} and a yearly upkeep of ${upkeep} of the sum assured`,
      `biaya akuisisi ${cost} dan biaya pemeliharaan tahunan ${upkeep} dari uang pertanggungan`,
    ),
  };
  return `${methodName(say, basis.method)}: ${details[basis.method]}.`;
}

function conventionsInWords({ say }: Report, basis: Basis): Fact[] {
  const fractional = {
    woolhouse3: say("Woolhouse's formula with three terms.", 'Rumus Woolhouse tiga suku.'),
    woolhouse2: say("Woolhouse's formula with two terms.", 'Rumus Woolhouse dua suku.'),
    udd: say('Deaths spread uniformly over each year.', 'Kematian tersebar merata sepanjang tahun.'),
  };
  const interim = {
    interpolated: say(
      'Interpolated by days between terminal reserves, plus the unearned valuation premium.',
      'Interpolasi harian antara cadangan terminal, ditambah premi valuasi yang belum merupakan pendapatan.',
    ),
    mean: say(
      "Mean reserve. It credits the whole year's premium, so with instalments it goes with a deferred premium asset.",
      'Cadangan rata-rata. Premi setahun penuh diperhitungkan, sehingga premi angsuran memerlukan aset premi tangguhan.',
    ),
    terminal: say(
      'The last terminal reserve. It is for comparison with tables, and is no balance-sheet figure.',
      'Cadangan terminal terakhir. Hanya untuk pembandingan dengan tabel, bukan angka neraca.',
    ),
  };
  return [
    [say('Instalments', 'Angsuran premi'), fractional[basis.fractional]],
    [say('Between anniversaries', 'Antar ulang tahun polis'), interim[basis.interim]],
  ];
}

function mortalityFactors(report: Report, { multipliers, improvement }: Basis): Fact[] {
  const { say } = report;
  const facts: Fact[] = [];
  if (multipliers !== undefined)
    facts.push([say('Mortality multiplier', 'Pengali mortalita'), `${ratesInWords(report, multipliers)}.`]);
  if (improvement) {
    const since = say(`a year from ${improvement.from}`, `per tahun sejak ${improvement.from}`);
    facts.push([
      say('Mortality improvement', 'Perbaikan mortalita'),
      `${ratesInWords(report, improvement.rate)} ${since}.`,
    ]);
  }
  return facts;
}

export function basisInWords(report: Report, basis: Basis): Fact[] {
  const { say } = report;
  const claims = {
    end_of_year: say(
      'Paid at the end of the policy year of death.',
      'Dibayar pada akhir tahun polis terjadinya kematian.',
    ),
    end_of_period: say(
      'Paid at the end of the premium period of death.',
      'Dibayar pada akhir periode premi terjadinya kematian.',
    ),
    immediate: say('Paid at the moment of death.', 'Dibayar pada saat kematian.'),
  };
  const floor = {
    zero: say('No policy is held below zero.', 'Cadangan setiap polis tidak kurang dari nol.'),
    product: basis.cash_value_floor
      ? say(
          "A product's total is not held below its cash values; a policy without one may be negative.",
          'Jumlah cadangan tiap produk tidak kurang dari nilai tunainya; polis tanpa nilai tunai boleh negatif.',
        )
      : say(
          "A product's total is not held below zero; its policies may be.",
          'Jumlah cadangan tiap produk tidak kurang dari nol; per polis boleh negatif.',
        ),
    none: say('None: negative reserves stand.', 'Tidak ada: cadangan negatif dibiarkan.'),
  };
  const method: Fact = [say('Method', 'Metode'), methodInWords(report, basis)];
  if (!needsOf(basis.method).usesTable) return [method];
  const items = {
    cash_value_floor: say('the cash value floor', 'batas bawah nilai tunai'),
    cost_of_insurance_floor: say(
      "the floor of the unexpired year's cost of insurance",
      'batas bawah biaya asuransi sisa tahun berjalan',
    ),
    deficiency_reserve: say('the deficiency reserve', 'cadangan defisiensi'),
    unearned_premium: say('unearned premium', 'premi yang belum merupakan pendapatan'),
    deferred_premium_asset: say('the net deferred premium asset', 'aset premi neto tangguhan'),
  };
  const optional: Fact[] = [
    [
      say('Statutory items', 'Pos wajib'),
      STATUTORY_ITEMS.flatMap((item) => (basis[item] ? items[item] : [])).join('; '),
    ],
    [say('Adequacy test', 'Uji kecukupan'), basis.adequacy_test ? `Basis ${basis.adequacy_test}.` : ''],
  ];
  return [
    method,
    [
      say('Mortality', 'Mortalita'),
      `${report.run.assumptions.tables[basis.table].title}. ${ageBasisName(say, basis.age_basis)}.`,
    ],
    ...mortalityFactors(report, basis),
    [say('Interest', 'Bunga'), `${interestInWords(report, basis)}${basis.curve ? '' : say(' a year', ' per tahun')}.`],
    [say('Death claims', 'Klaim meninggal'), claims[basis.claims]],
    ...(needsOf(basis.method).projects ? projectionInWords : conventionsInWords)(report, basis),
    [say('Floor', 'Batas bawah'), floor[basis.floor]],
    ...optional.filter(([, words]) => words),
  ];
}
