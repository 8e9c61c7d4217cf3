import type { Sex } from '../../actuarial/mortality-table.js';
import type { Column } from './header.js';
import type { Holds } from './series.js';
import { namesCentralRates, namesOtherSubject, otherTableIn, sexReader, tableWords } from './table-words.js';

export type Duration = number | 'ultimate';

/** What a column's heading says that it holds. `other` is known to be no rate of death, such as dx or ex. */
export interface Meaning {
  readonly kind?: Holds | 'other';
  /** Of two columns for one sex, that of the lower rank is read. */
  readonly rank: number;
  readonly sex?: Sex;
  readonly duration?: Duration;
}

const RANKS = { q: 0, l: 1, inWords: 2, p: 3, m: 4, otherSubject: 5 } as const;

/** The first that fits. */
const KINDS: [RegExp, Meaning['kind'], number][] = [
  [/\bdeaths per\b/, 'q', RANKS.inWords],
  [/\b(n?p ?[xy]|survival|surviving|peluang hidup)\b(?! to)/, 'p', RANKS.p],
  [/\b(n?m ?[xy]|n m x)\b/, 'm', RANKS.m],
  [
    /\b(n?[adenctrs] ?[xy]|d|e|aa ?[xy]?|mu|μ ?x?|force|deaths|expectancy|expectation|harapan|hidup|exposures?|exposed|population|person years|number dying|scale|trend)\b/,
    'other',
    0,
  ],
  [/\b(q ?[xy]?|rates?|mortality|mortalita|mortalitas|kematian|peluang)\b/, 'q', RANKS.q],
  [/\b(l ?[xy]|l|survivors|lives|living)\b/, 'l', RANKS.l],
  [
    /\b(nqx|prob(ability)?|probabilitas|sterblichkeit|sterbewahrscheinlichkeit|ult|ultimate|unisex)\b/,
    'q',
    RANKS.inWords,
  ],
  [/^p$/, 'p', RANKS.p],
  [/^(no|nr|nomor|n|id|index|year|tahun)$/, 'other', 0],
];

const BESIDE_A_DURATION =
  /\b(1000|q ?x?|rates?|dur|durations?|durasi|policy|years?|yr|st|nd|rd|th|thn|tahun|polis|ke|sel|select|t|d|y|males?|females?|m|f|pria|wanita)\b/g;

/** "3", "Duration 3", "q[x]+3" and "q[x−3]+3" are 3; "3+" and "qx+3" are the ultimate rates. */
function durationIn(part: string): Duration | undefined {
  const tight = part.replace(/[\s_{}()]/g, '');
  const select = /\[x(?:[-−–]\d+)?\](?:\+(\d+))?/i.exec(tight);
  if (select) return Number(select[1] ?? 0);
  if (/\bult|and over|thereafter|seterusnya/.test(tableWords(part)) || /\d\+$|[ql]x\+\d+$/i.test(tight))
    return 'ultimate';
  // A number in brackets only numbers the column.
  if (/^\(\d+\)$/.test(part)) return undefined;
  if (/^\d\d?[.,]0+$/.test(part)) return Number.parseInt(part, 10);
  const rest = tableWords(part).replace(BESIDE_A_DURATION, '').trim();
  if (rest === '' && /select/i.test(part)) return 0;
  return /^\d\d?$/.test(rest) ? Number(rest) : undefined;
}

/** The lowest row of a heading that says a thing decides it. */
export function meaningsOf(columns: readonly Column[]): Meaning[] {
  const sexOf = sexReader(columns.flatMap(({ parts }) => parts));
  const hasSurvivors = columns.some(({ parts }) => parts.some((part) => /\bl\(?x/.test(part)));
  return columns.map(({ parts, heading }): Meaning => {
    const upwards = [...parts].reverse();
    const sex = upwards.map(sexOf).find(Boolean);
    // Beside lx, Lx is the years lived.
    if (otherTableIn(heading) || (hasSurvivors && /\bn?L\(?x/.test(heading))) return { kind: 'other', rank: 0 };
    if (namesCentralRates(heading)) return { kind: 'm', rank: RANKS.m, sex };
    const [stated] = upwards.flatMap((part) => {
      // An L or P that is the sex is not the kind too.
      const words = tableWords(part).replace(/\b[lp]\b(?! [xy]\b)/, (letter) => (sexOf(letter) ? '' : letter));
      return KINDS.filter(([pattern]) => pattern.test(words));
    });
    const [, kind, rank] = stated ?? [undefined, sex && 'q', RANKS.q];
    return {
      kind,
      rank: namesOtherSubject(heading) ? RANKS.otherSubject : sex && rank === RANKS.inWords ? RANKS.q : rank,
      sex,
      duration: upwards.map(durationIn).find((duration) => duration !== undefined),
    };
  });
}
