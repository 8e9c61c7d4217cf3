import type { Condition, KeyValue, RateFile, RateKey, RateTable } from '../../actuarial/rates/rate-table.js';
import type { Policy } from '../../portfolio/policy.js';
import { type Exact, exact, remembered } from './exact.js';

/** By completed policy years. */
export type ByYear = (t: number) => Exact;

/** No policy lasts for this many years. */
export const HORIZON = 150;

/** The policy should have been rejected, since a file has no row for a year that it needs. */
export class MissingRate extends Error {}

export const isFile = (table: RateTable | undefined): table is RateFile => typeof table === 'object' && 'rows' in table;

function meets(condition: Condition, { word, number }: KeyValue): boolean {
  if (condition === null || condition.word === word) return true;
  return condition.range !== undefined && condition.range[0] <= number && number <= condition.range[1];
}

/** One policy's figures in any rate table. */
export class PlainRates {
  constructor(
    private readonly policy: Policy,
    private readonly currentYear: number,
  ) {}

  /** All that a file's rows can tell two policies apart by. */
  get key(): string {
    const { sex, issueAge, keyValues } = this.policy;
    return JSON.stringify([sex, issueAge, this.currentYear, keyValues]);
  }

  of(table: RateTable = 0): ByYear {
    return remembered((t) => {
      const rate = this.stated(table, t) ?? this.later(table, t);
      if (rate !== undefined) return exact(rate);
      throw new MissingRate(`${(table as RateFile).file} has no row for its policy year ${t + 1}.`);
    });
  }

  /** Like `of`, but the last rate that a file gives applies to all later years. */
  continued(table: RateTable): ByYear {
    const rates: ByYear = remembered((t) => {
      const rate = this.stated(table, t) ?? this.later(table, t);
      if (rate !== undefined) return exact(rate);
      return t > 0 ? rates(t - 1) : this.of(table)(t);
    });
    return rates;
  }

  /** Amounts of money for one policy, as the whole row's in minor units. */
  amounts(table?: RateTable): ByYear {
    const [stated, { count, currency }] = [this.of(table), this.policy];
    return remembered((t) =>
      stated(t)
        .times(count)
        .times(10 ** currency.decimals),
    );
  }

  /** A past year that has no row takes the nearest later year's rate. */
  private later(table: RateTable, t: number): number | undefined {
    return t < this.currentYear ? (this.stated(table, t + 1) ?? this.later(table, t + 1)) : undefined;
  }

  private stated(table: RateTable, t: number): number | undefined {
    if (typeof table === 'number') return table;
    if (!isFile(table)) return table[t] ?? table.at(-1) ?? 0;
    const values = table.keys.map((key) => this.valueIn(key, t));
    return table.rows.find(({ when }) => when.every((condition, at) => meets(condition, values[at])))?.value;
  }

  private valueIn({ name, classes }: RateKey, t: number): KeyValue {
    const { sex, issueAge, keyValues } = this.policy;
    if (classes) return keyValues[classes.place];
    if (name === 'sex') return { word: sex.toLowerCase(), number: Number.NaN };
    const number = { policy_year: t + 1, age: issueAge + t, issue_age: issueAge }[name] ?? Number.NaN;
    return { word: String(number), number };
  }
}
