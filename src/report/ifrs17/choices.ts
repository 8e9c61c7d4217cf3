import { monthName } from '../../calendar/dates.js';
import type { PortfolioSettings } from '../../configuration/ifrs17-schema.js';
import { riskSharesOf } from '../../configuration/ifrs17-settings.js';
import type { Sheet } from '../layout/sheet.js';
import { modelName } from './names.js';
import type { Pack } from './pack.js';

function percentIn({ say }: Pack, share = 0): string {
  const english = `${Number((share * 100).toPrecision(12))}%`;
  return say(english, english.replace('.', ','));
}

function portfolioInWords(pack: Pack, own: PortfolioSettings): string {
  const { say } = pack;
  const [claims, expenses, recovered] = [own.claims_ratio, own.expense_ratio, own.recovery_share].map((share) =>
    percentIn(pack, share),
  );
  const products = own.products.join(', ');
  const sentences = [
    `${modelName(say, own.model)}.`,
    products && say(`Its products are ${products}.`, `Produknya adalah ${products}.`),
    own.covers && say(`It covers ${own.covers}.`, `Portofolio ini menanggung ${own.covers}.`),
    own.model === 'held' &&
      say(
        `It recovers ${recovered} of the underlying losses (B119D).`,
        `Portofolio ini memulihkan ${recovered} dari kerugian pendasar (B119D).`,
      ),
    own.claims_ratio !== undefined &&
      say(
        `Claims of ${claims} and expenses of ${expenses} of the premium are expected.`,
        `Klaim diperkirakan ${claims} dan beban ${expenses} dari premi.`,
      ),
    own.model === 'paa' &&
      (own.expense_acquisition
        ? say(
            'Acquisition cash flows are an expense when paid (59(a)).',
            'Arus kas akuisisi dibebankan saat dibayar (59(a)).',
          )
        : say('Acquisition cash flows are amortised.', 'Arus kas akuisisi diamortisasi.')),
    own.oci
      ? say('The effect of current rates goes to OCI (88(b)).', 'Dampak tingkat diskonto kini diakui di OCI (88(b)).')
      : say('All finance expenses are in profit or loss.', 'Seluruh beban keuangan diakui dalam laba rugi.'),
  ];
  return sentences.filter(Boolean).join(' ');
}

function riskInWords(pack: Pack): string {
  const { say } = pack;
  const { ifrs17 } = pack.inputs;
  const types: Record<string, string> = {
    premium: say('premiums', 'premi'),
    acquisition: say('acquisition cash flows', 'arus kas akuisisi'),
    claims: say('claims', 'klaim'),
    expenses: say('expenses', 'beban'),
    investment: say('investment components', 'komponen investasi'),
  };
  const shares = Object.entries(riskSharesOf(ifrs17) ?? {})
    .map(([type, share]) => `${percentIn(pack, share)} ${say('of', 'dari')} ${types[type]}`)
    .join(', ');
  const level = ifrs17.risk_adjustment?.confidence;
  return [
    shares
      ? say(
          `It is ${shares}, unless the input file gives it.`,
          `Besarnya ${shares}, kecuali diberikan dalam berkas masukan.`,
        )
      : say('The input file gives it.', 'Diberikan dalam berkas masukan.'),
    level
      ? say(
          `The company states that this is a confidence level of ${percentIn(pack, level)} (119).`,
          `Perusahaan menyatakan tingkat keyakinannya ${percentIn(pack, level)} (119).`,
        )
      : say(
          'Its confidence level is NOT STATED, and paragraph 119 asks for it.',
          'Tingkat keyakinannya TIDAK DINYATAKAN, padahal diminta paragraf 119.',
        ),
    ifrs17.discount_risk
      ? say(
          'It is discounted, and its interest is a finance expense (81).',
          'Nilainya didiskonto, dan bunganya adalah beban keuangan (81).',
        )
      : say('It is not discounted (81).', 'Nilainya tidak didiskonto (81).'),
  ].join(' ');
}

function transitionInWords({ say, inputs }: Pack): string | undefined {
  const { transition } = inputs.ifrs17;
  if (!transition) return undefined;
  const approach = {
    full_retrospective: say('full retrospective', 'retrospektif penuh'),
    modified_retrospective: say('modified retrospective', 'retrospektif modifikasian'),
    fair_value: say('fair value', 'nilai wajar'),
  }[transition.approach];
  const date = monthName(transition.month);
  return [
    say(
      `The company supplied its balances at the end of ${date}, under the ${approach} approach (114).`,
      `Perusahaan memberikan saldo pada akhir ${date}, dengan pendekatan ${approach} (114).`,
    ),
    inputs.results.not_actual.includes(date) &&
      say(
        'Some of them are expected amounts, which follow no approach.',
        'Sebagiannya adalah jumlah ekspektasian, yang tidak mengikuti pendekatan apa pun.',
      ),
    transition.locked_curves
      ? say(
          'Each earlier cohort has its own locked-in curve.',
          'Setiap kohort sebelumnya memiliki kurva terkuncinya sendiri.',
        )
      : say(
          "Earlier cohorts lock in that date's curve, so their OCI starts at nil.",
          'Kohort sebelumnya mengunci kurva tanggal itu, sehingga OCI-nya berawal dari nol.',
        ),
    transition.profitability &&
      say(
        `A contract of that date with no stated class is ${transition.profitability}.`,
        `Kontrak pada tanggal itu yang kelasnya tidak dinyatakan termasuk ${transition.profitability}.`,
      ),
  ]
    .filter(Boolean)
    .join(' ');
}

export function choicesSheet(pack: Pack): Sheet {
  const { say } = pack;
  const { ifrs17, results, warnings, close } = pack.inputs;
  const sheet = pack.sheet(say('Choices', 'Kebijakan'), say('The choices made', 'Kebijakan yang dipilih'));
  sheet.leastWidths.push(28, 90);
  if (warnings.length > 0) sheet.section(say('Warnings', 'Peringatan'));
  for (const warning of warnings) sheet.paragraph(warning, 'warning');
  sheet.section(say('For every group', 'Untuk semua kelompok'));
  const future = percentIn(pack, ifrs17.premium_to_future);
  const curves = Object.values(ifrs17.curve)
    .map(({ file }) => file)
    .join(', ');
  const shared = results.shared.join(', ');
  const facts: [string, string | false | undefined][] = [
    [
      say('Interim periods', 'Periode interim'),
      ifrs17.interim === 'year_to_date'
        ? say(
            'Each close measures the year to date afresh (B137).',
            'Setiap tutup buku mengukur ulang sejak awal tahun (B137).',
          )
        : say(
            'Each close starts from the one before, whose estimates stand (B137).',
            'Setiap tutup buku berawal dari yang sebelumnya, tanpa mengubah estimasinya (B137).',
          ),
    ],
    [
      say('Discount rates', 'Tingkat diskonto'),
      say(
        `The curves are ${curves}. A cohort locks in the mean of its months' curves, weighted by their premiums (B73).`,
        `Kurvanya adalah ${curves}. Setiap kohort mengunci rata-rata kurva bulanannya, tertimbang menurut premi (B73).`,
      ),
    ],
    [
      say('Cash flows', 'Arus kas'),
      close &&
        say(
          `Policies are projected with no margins or floors, on the product's ifrs17_basis or else ${ifrs17.basis ? `the basis ${ifrs17.basis}` : 'their own basis'}.`,
          `Polis diproyeksikan tanpa marjin dan batas bawah, dengan ifrs17_basis produknya atau ${ifrs17.basis ? `basis ${ifrs17.basis}` : 'basisnya sendiri'}.`,
        ),
    ],
    [say('Risk adjustment', 'Penyesuaian risiko'), riskInWords(pack)],
    [
      say('Coverage units', 'Unit pertanggungan'),
      ifrs17.discount_units
        ? say('They are discounted at locked-in rates (B119).', 'Didiskonto dengan tingkat terkunci (B119).')
        : say('They are not discounted (B119).', 'Tidak didiskonto (B119).'),
    ],
    [
      say('Premium experience', 'Pengalaman premi'),
      say(
        `${future} of it relates to future service, and the rest is revenue (B96(a)).`,
        `${future} terkait jasa masa depan, dan sisanya adalah pendapatan (B96(a)).`,
      ),
    ],
    [
      say('Incurred claims', 'Klaim yang terjadi'),
      ifrs17.incurred_claims === 'register' && close
        ? say(
            'They are the outstanding claims and IBNR of this close, not discounted, with the margin on IBNR as their risk adjustment.',
            'Berupa klaim dalam proses dan IBNR tutup buku ini, tidak didiskonto, dengan marjin IBNR sebagai penyesuaian risikonya.',
          )
        : say(
            'The input file gives them. A group that it gives none has none.',
            'Diberikan dalam berkas masukan. Kelompok yang tidak disebut tidak memilikinya.',
          ),
    ],
    [
      say('Shared amounts', 'Jumlah yang dibagi'),
      shared &&
        say(
          `Some amounts of ${shared} were given for the whole portfolio. They are shared among its groups in proportion to the amounts due, so each group's figures are an allocation.`,
          `Sebagian jumlah untuk ${shared} diberikan per portofolio. Jumlah itu dibagi ke kelompoknya sebanding dengan jumlah yang jatuh tempo, sehingga angka tiap kelompok adalah alokasi.`,
        ),
    ],
    [say('Transition', 'Transisi'), transitionInWords(pack)],
    [say('Outside IFRS 17', 'Di luar PSAK 117'), ifrs17.outside.join(', ')],
  ];
  for (const [label, words] of facts) if (words) sheet.fact(label, words);
  sheet.section(say('For each portfolio', 'Untuk setiap portofolio'));
  for (const [name, own] of Object.entries(ifrs17.portfolios)) sheet.fact(name, portfolioInWords(pack, own));
  sheet.add();
  sheet.paragraph(
    say(
      'Each currency stands by itself, and is not translated. No auditor has reviewed this method, and its paragraph numbers were not checked against the text of the standard.',
      'Setiap mata uang berdiri sendiri dan tidak dijabarkan. Metode ini belum ditinjau auditor, dan nomor paragrafnya belum dicocokkan dengan teks standar.',
    ),
    'note',
  );
  return sheet;
}
