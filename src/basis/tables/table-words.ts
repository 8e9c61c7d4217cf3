import type { Sex } from '../../actuarial/mortality-table.js';
import type { AgeBasis } from '../../calendar/policy-time.js';
import { squashed } from '../../files/forms/form.js';
import { scaleOf, wordsOf } from '../../files/forms/units.js';
import type { AgeKind } from '../table-schema.js';

// What the titles and headings of a mortality table say about its ages, its sexes and its subject.

const AGE = new RegExp(
  '^(x|(exact|single|attained|att|issue|iss|entry|select)?(age|usia|umur|alter|edad|idade|âge|leeftijd)' +
    '(at(issue|entry|selection)|masuk|awal|dicapai|tercapai|tepat|grp|group|start)*(in|dalam)?(x|years?|yrs|tahun|thn|th)*' +
    '(anb|alb|(nearest|last|next)(birthday)?)?(duration|policyyear|durasi)?|kelompok(umur|usia))$',
);

/** Beside a select table's ultimate rates, x+2 is the age that they are for. */
const LATER_AGE = /^x ?\+ ?\d+$/i;

export const isAgeHeading = (cell: string): boolean => AGE.test(squashed(cell)) || LATER_AGE.test(cell);

export function ageKindOf(heading: string): AgeKind | undefined {
  if (LATER_AGE.test(heading)) return 'attained_age';
  if (/\[\s*x\s*[-−–]\s*\w+\s*\]|attained|\batt\b|[dr]i?capai/i.test(heading)) return 'attained_age';
  if (/\[\s*x\s*\]\s*\+|issue|\biss\b|entry|select(ion| age)|masuk|awal/i.test(heading)) return 'issue_age';
  return undefined;
}

/** Stored runs read an SOA table's title by these too, so a new spelling needs a correction in rules.ts. */
const AGE_BASES: [RegExp, AgeBasis][] = [
  [/\bANB\b|nearest birthday|ulang tahun terdekat/i, 'nearest_birthday'],
  [/\bALB\b|last birthday|ulang tahun terakhir/i, 'last_birthday'],
  [/next birthday|ulang tahun berikut/i, 'next_birthday'],
];

export function ageBasesIn(label: string): AgeBasis[] {
  return AGE_BASES.filter(([pattern]) => pattern.test(label)).map(([, basis]) => basis);
}

/** Letters and digits part too, and a sex joined to a q: "qx1994", "qxm". */
export function tableWords(text: string): string {
  return wordsOf(text)
    .replace(/(?<=\p{L})(?=\d)|(?<=\d)(?=\p{L})/gu, ' ')
    .replace(/\b(qx?)(m|f|w|male|female|pria|wanita)\b/, '$1 $2')
    .replace(/\b(male|female)(qx?|lx)\b/, '$1 $2');
}

const SEX_WORDS: Record<Sex, RegExp> = {
  M: /\b(males?|m[ae]n|pria|laki|lakilaki|lelaki|lk|m[aä]nner|männlich|hommes?|hombres?|masculino|mannen|[at]m (92|80|00))\b/,
  F: /\b(females?|wom[ae]n|wanita|perempuan|frauen|weiblich|femmes?|mujer(es)?|fem[ei]nino|vrouwen|[at]f (92|80|00))\b/,
};

function sexesIn(words: string): Sex[] {
  return (['M', 'F'] as const).filter((sex) => SEX_WORDS[sex].test(words));
}

/** The sex of the first label that names any. A blend, such as "80% male", is of neither. */
export function sexInTitles(labels: readonly string[]): Sex | undefined {
  for (const label of labels) {
    const sexes = sexesIn(tableWords(label));
    if (sexes.length > 1 || /unisex|blend|both sexes|\b\d\d ?% ?(fe)?male/i.test(label)) return undefined;
    if (sexes.length === 1) return sexes[0];
  }
  return undefined;
}

/**
 * Reads the sex of a heading or cell, given its fellows. P is perempuan beside L, and pria beside W. Beside a plain q,
 * l and p are survivors and their chance. A qx is the men's only beside a qy.
 */
export function sexReader(fellows: readonly string[]): (text: string) => Sex | undefined {
  const all = fellows.map(tableWords);
  const has = (pattern: RegExp): boolean => all.some((words) => pattern.test(words));
  const [L, P] = [/\bl\b(?! [xy]\b)/, /\b(p\b(?! [xy]\b)|pr\b|prp\b)/];
  const women = has(/\b(w|wn|wnt|wanita|perempuan)\b/);
  const letters: [RegExp, Sex, boolean][] = [
    [/\bm\b(?! [xy]\b)/, 'M', true],
    [/\b(f|w|wn|wnt)\b/, 'F', true],
    [L, 'M', !all.includes('q') && has(P) !== women && !has(SEX_WORDS.M)],
    [P, 'M', !all.includes('q') && women],
    [P, 'F', !all.includes('q') && !women && (has(L) || has(/\b(lk|laki|lelaki)\b/))],
    [/\b[ql] ?x\b/, 'M', has(/\b[ql] ?y\b/) && !has(SEX_WORDS.M)],
    [/\b[ql] ?y\b/, 'F', !has(SEX_WORDS.F)],
  ];
  return (text) => {
    const words = tableWords(text);
    const sexes = sexesIn(words);
    if (sexes.length > 0) return sexes.length === 1 ? sexes[0] : undefined;
    return letters.find(([pattern, , applies]) => applies && pattern.test(words))?.[1];
  };
}

/** The decimal places that a label shifts rates by. The 75% of "75% of TMI" is no unit. */
export function placesIn(label: string): number | undefined {
  const power = scaleOf(label.replace(/\d\s*(%|per ?cent|persen)/gi, ''), 'rate');
  return power && -power;
}

/** Tables that are easily taken for mortality tables, and are never meant as one. */
const OTHER_TABLES: [RegExp, string][] = [
  [/lapse|(?<!de)terminat|withdraw|surrender|persisten|turnover|pembatalan/i, 'lapse rates'],
  [/improvement|projection scale|perbaikan/i, 'an improvement scale'],
  [/selection factor|select factor|faktor seleksi/i, 'selection factors'],
];

export function otherTableIn(label: string): string | undefined {
  return OTHER_TABLES.find(([pattern]) => pattern.test(label))?.[1];
}

/** Rates that a rider or an unusual product may be valued on by design, so they get only a warning. */
const OTHER_SUBJECTS =
  /morbidit|inciden|disabilit|disablement|critical illness|sickness|hospital|waiver|retirement rate|fertilit|remarriage|recovery|premium|\bpremi\b|\btarif|commission|komisi|cacat|penyakit|pengunduran/i;

export function namesOtherSubject(label: string): boolean {
  return OTHER_SUBJECTS.test(label) && !/mortalit|life table|kematian|\b(TMI|CSO)\b/i.test(label);
}

export function namesCentralRates(label: string): boolean {
  return /central (death |mortality )?rate|death rates \((period|cohort)|\bn?mx\b|\bASDR\b|kematian pusat/i.test(label);
}
