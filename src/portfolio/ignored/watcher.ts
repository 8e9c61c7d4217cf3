import { wordsOf } from '../../files/forms/units.js';
import { DateField } from '../fields/date-field.js';
import { WordField } from '../fields/word-field.js';
import type { Layout } from '../layout.js';
import type { Policy } from '../policy.js';
import type { PolicyReader } from '../policy-reader.js';
import { latestEnd } from '../read-end.js';
import { DATE } from './heading-words.js';
import { HINTS, type Hint, type HintName, type Watch } from './hints.js';
import { DATE_SIGNS, type TEXT_SIGNS, type Test, textSign } from './signs.js';

function ignoredInWords(heading: string, name: HintName): string {
  const { column, holds, further, ...hint }: Hint = HINTS[name];
  const mend = hint.mend ?? `To read it, name it under portfolio.columns.${column}${further ? `, ${further}` : ''}`;
  const subject = heading ? `"${heading}"` : 'A column with no heading';
  const dismiss = heading ? `To dismiss this, list it under portfolio.ignore` : 'Give it a heading first';
  return `${subject} is ignored, but it seems to hold ${holds}. ${mend}. ${dismiss}`;
}

/** Reads the ignored column as a field of the reader's own row, with none of the configuration's values. */
function testFor(name: HintName, index: number, reader: PolicyReader): Test {
  const { row, valuationDate, statuses } = reader;
  const layout: Layout = { ...reader.layout, columns: { coverage: index }, values: {}, defaults: {}, forms: {} };
  const heading = wordsOf(layout.headers[index]);
  if (name in DATE_SIGNS) {
    const contradicts = DATE_SIGNS[name as keyof typeof DATE_SIGNS];
    const field = new DateField(row, layout, 'coverage');
    // A bare number is a day only under a heading that says so.
    const takesSerials = new RegExp(DATE).test(heading);
    return (policy) => {
      const latest = name === 'insured_birth_date' ? policy.issueDate : latestEnd(policy.issueDate);
      const dates = (field.isFilled() && field.readings(latest)) || [];
      if (dates.length === 0 || (!takesSerials && /^\d{4,5}\b[.,]?\d*$/.test(field.written().trim()))) return false;
      return dates.every((date) => contradicts(date, policy, valuationDate));
    };
  }
  const field = new WordField(row, layout, 'coverage', (cell) =>
    textSign(name as keyof typeof TEXT_SIGNS, cell, reader, heading),
  );
  const ofStatus = HINTS[name].column === 'status';
  return (policy) =>
    field.read()?.(policy) === true && !(ofStatus && (statuses.leavesLater() || statuses.toCome !== undefined));
}

/** Looks in the ignored columns of each valued row for what would have changed its reserve. */
export class Watcher {
  private readonly columns: readonly (readonly { test: Test; warning: string }[])[];

  constructor(watches: readonly Watch[], reader: PolicyReader) {
    this.columns = watches.map(({ index, hints }) =>
      hints.map((name) => ({
        test: testFor(name, index, reader),
        warning: ignoredInWords(reader.layout.headers[index], name),
      })),
    );
  }

  look(policy: Policy, warn: (sentence: string) => void): void {
    for (const checks of this.columns) {
      for (const { test, warning } of checks) {
        if (!test(policy)) continue;
        warn(warning);
        break;
      }
    }
  }
}
