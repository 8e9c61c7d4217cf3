import { createWriteStream, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { parsePeriod } from '../../src/calendar/period.js';
import { InputError, messageOf, systemCodeOf } from '../../src/errors.js';
import { withThousands } from '../../src/money/money.js';
import { sampleCsv } from '../../src/sample/sample-csv.js';
import { TEMPLATES, type TemplateName } from '../../src/sample/templates.js';
import { print } from '../terminal/print.js';

interface SampleFlags {
  readonly policies: number;
  readonly period: string;
  readonly seed: string;
  readonly out: string;
  readonly template?: TemplateName;
}

export async function sample({ policies, period, seed, out, template }: SampleFlags): Promise<void> {
  const { valuationDate } = parsePeriod(period);
  const book = template ? TEMPLATES[template].book : sampleCsv;
  try {
    mkdirSync(dirname(out), { recursive: true });
    await pipeline(book(policies, valuationDate, seed), createWriteStream(out));
  } catch (error) {
    throw systemCodeOf(error) ? new InputError(`Cannot write ${out}: ${messageOf(error)}`) : error;
  }
  print(`Wrote ${withThousands(policies)} policies to ${out}`);
  if (!template) return;
  const row = TEMPLATES[template].exchangeRateRow(parsePeriod(period));
  print(`If config/rates/exchange-rates.csv has no rate for this period, add a row such as: ${row}`);
}
