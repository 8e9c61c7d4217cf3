import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parsePeriod } from '../../src/calendar/period.js';
import { readTriangle } from '../../src/claims/triangle/read-triangle.js';
import { triangleReserve } from '../../src/claims/triangle/triangle-reserve.js';
import { checkPortfolio } from '../../src/close/check-portfolio.js';
import { adjustmentsOf } from '../../src/configuration/adjustments.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { withCurves } from '../../src/configuration/curves.js';
import { InputError } from '../../src/errors.js';
import { Random } from '../../src/sample/random.js';
import { BY_YEARS, claimsFolder, OWN, OWN_CLAIMS } from '../support/claims.js';
import { workspace } from '../support/cli.js';
import { csvOf } from '../support/one-policy.js';
import { read } from '../support/reading.js';
import { zipOf } from '../support/xlsx.js';
import { damagedBytes, damagedText, damagedXml } from './damage.js';
import { BOOK, CURVE, INDONESIAN_BOOK, partsOf, SOA_EXPORT, TABLE, textOf, XTBML } from './good-files.js';

// DAMAGE_ROUNDS=2000 DAMAGE_SEED=other npx vitest run test/files/damage.test.ts tries many more.
// A reader that hangs fails by the test's time limit. A failure gives its round, and its input in base64.
const ROUNDS = Number(process.env.DAMAGE_ROUNDS ?? 40);
const SEED = process.env.DAMAGE_SEED ?? 'damage';

/** `judge` is given the result of each damaged file that is not refused. */
function survives(name, reader, good, damage, judge) {
  test(name, { timeout: 90_000 + 500 * ROUNDS }, async () => {
    const clean = await reader(await good());
    let noticed = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const { file, content = file } = await damage(new Random(SEED + name, round));
      try {
        const result = await reader(file);
        judge(result, clean, content);
        if (JSON.stringify(result) !== JSON.stringify(clean)) noticed++;
      } catch (error) {
        if (!(error instanceof InputError))
          throw new Error(`Round ${round}: ${Buffer.from(file).toString('base64')}`, { cause: error });
        noticed++;
      }
    }
    expect(noticed).toBeGreaterThan(0);
  });
}

const isUnchanged = (result, clean) => expect(result).toEqual(clean);

function inText(name, reader, text, encode, judge, damage = damagedText) {
  const either = (random) => ({
    file: random.next() < 0.3 ? damagedBytes(encode(text), random) : encode(damage(text, random)),
  });
  survives(name, reader, () => encode(text), either, judge);
}

function inBytes(name, reader, good) {
  const damage = async (random) => ({ file: damagedBytes(await good(), random) });
  survives(`${name}: refused, or exactly as before`, reader, good, damage, isUnchanged);
}

function inWorkbook(reader, rows, judge) {
  const parts = partsOf(rows);
  inBytes('the bytes of a workbook', reader, () => zipOf(parts));
  inBytes('the bytes of a workbook that is not compressed', reader, () => zipOf(parts, 'STORE'));
  async function damage(random) {
    const name = random.next() < 0.6 ? 'xl/one.xml' : random.pick(Object.keys(parts));
    const content = { ...parts, [name]: damagedXml(parts[name], random) };
    return { file: await zipOf(content), content };
  }
  survives('the XML of a workbook', reader, () => zipOf(parts), damage, judge);
}

const utf8 = (text) => Buffer.from(text);
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const latin1 = (text) => Buffer.from(text, 'latin1');

describe('a portfolio', () => {
  function addsUp({ counts, policies, rejects }) {
    expect(counts.read).toBe(policies.length + counts.excluded + rejects.reduce((sum, { count }) => sum + count, 0));
    expect(policies.filter(({ reserve }) => !/^-?\d+\.\d\d$/.test(reserve))).toEqual([]);
  }

  /** Every line between the header and the total is a row, unless it is blank or inside quotes. */
  function hasEveryLine(result, _, bytes) {
    addsUp(result);
    const { header_row, encoding, delimiter, total_row } = result.reading;
    const separator = { comma: ',', semicolon: ';', tab: '\t', pipe: '|' }[delimiter];
    const isFilled = (line) => [...line].some((letter) => letter > ' ' && letter !== separator);
    const text = new TextDecoder(encoding).decode(bytes);
    const lines = text.split(/\r\n?|\n/).slice(header_row, total_row && total_row.row - 1);
    const filled = lines.filter(isFilled).length;
    // A total that disagrees is itself a rejected row.
    const rows = result.counts.read - Number(total_row?.agrees === false);
    const quotesSpanLines = lines.some((line) => line.split('"').length % 2 === 0 || line.includes('""'));
    if (quotesSpanLines) expect(rows).toBeLessThanOrEqual(filled);
    else expect(rows).toBe(filled);
  }

  /** A row whose XML is untouched is never lost. */
  function hasEveryRow(result, _, parts) {
    addsUp(result);
    const [, ...rows] = partsOf(BOOK)['xl/one.xml'].match(/<row.*?<\/row>/g);
    expect(result.counts.read).toBeGreaterThanOrEqual(rows.filter((row) => parts['xl/one.xml'].includes(row)).length);
  }

  inText('UTF-8', read, textOf(BOOK), utf8, hasEveryLine);
  inText('UTF-16 with tabs', read, textOf(BOOK, '\t', '\r\n'), utf16, hasEveryLine);
  inText('Windows-1252, as Indonesian Excel saves it', read, INDONESIAN_BOOK, latin1, hasEveryLine);
  inBytes('gzip', read, () => gzipSync(textOf(BOOK)));
  inWorkbook(read, BOOK, hasEveryRow);
});

/** Reads the file as a close would, as the table or the curve of a basis. */
function basisReader(basis) {
  const folder = workspace({
    'close.yaml': `bases: { b: { ${basis} } }\nproducts: { P: { benefit: term, basis: b } }`,
  });
  return async (bytes) => {
    writeFileSync(join(folder, 'rates'), bytes);
    const { assumptions } = await withCurves(await loadConfiguration(join(folder, 'close.yaml')), parsePeriod('2025'));
    return {
      ...assumptions.bases[0],
      table: assumptions.tables[assumptions.bases[0].table],
      warnings: assumptions.warnings,
    };
  };
}

describe('a mortality table', () => {
  const reader = basisReader('table: rates, interest: 5%, method: net_level');

  function holdsProbabilities({ table }) {
    for (const { firstAge, ultimate, select } of [table.male, table.female]) {
      expect(Number.isInteger(firstAge) && firstAge >= 0 && ultimate.length > 0).toBe(true);
      const rates = [...ultimate, ...(select?.rows.flat().filter((rate) => rate !== null) ?? [])];
      expect(rates.filter((rate) => !(rate >= 0 && rate <= 1))).toEqual([]);
    }
  }

  inText('CSV', reader, textOf(TABLE), utf8, holdsProbabilities);
  inText('XTbML', reader, XTBML, utf8, holdsProbabilities, damagedXml);
  inText("the SOA's export", reader, SOA_EXPORT, latin1, holdsProbabilities);
  inBytes('gzip', reader, () => gzipSync(textOf(TABLE)));
  inWorkbook(reader, TABLE, holdsProbabilities);
});

describe('a curve', () => {
  const reader = basisReader('table: tmi-2019, interest: { curve: rates }, method: gross_premium');

  function holdsRates({ curve }) {
    expect(curve.length).toBeGreaterThan(0);
    const isSound = ([years, rate], at) => years > (curve[at - 1]?.[0] ?? 0) && years < 1000 && Math.abs(rate) < 1;
    expect(curve.filter((point, at) => !isSound(point, at))).toEqual([]);
  }

  inText('CSV', reader, textOf(CURVE), utf8, holdsRates);
  inText('UTF-16 with decimal commas', reader, textOf(CURVE, ';').replaceAll('.', ','), utf16, holdsRates);
  inWorkbook(reader, CURVE, holdsRates);
});

describe('the files of the claims and adjustments', () => {
  const folder = claimsFolder(OWN_CLAIMS, { ibnr: BY_YEARS }, { adjustments: 'adjustments.csv' });
  const ADJUSTMENTS =
    'kind,line,currency,amount,reason\nflood,term,IDR,1500,Set by the board\ndata,,USD,-20.50,Doubled\n';
  const AMOUNT = expect.stringMatching(/^-?\d+\.\d\d$/);
  const reader = (name, read) => async (bytes) => {
    writeFileSync(join(folder, 'adjustments.csv'), ADJUSTMENTS);
    writeFileSync(join(folder, name), bytes);
    return read(await loadConfiguration(join(folder, 'close.yaml')));
  };

  const triangle = reader('triangle', async () => triangleReserve(await readTriangle(join(folder, 'triangle'))));
  const rows = [['origin', 1, 2, 3, 4, 5], ...OWN.amounts.map((row, at) => [OWN.origins[at], ...row])];
  inText('a triangle', triangle, textOf(rows), utf8, (result) =>
    expect(result).toMatchObject({ reserve: AMOUNT, standard_error: AMOUNT }),
  );

  const register = reader('claims.csv', (configuration) => checkPortfolio(configuration, { period: '2025-12' }));
  inText('a register', register, csvOf(OWN_CLAIMS), utf8, ({ claims: { counts } }) =>
    expect(counts.read).toBe(counts.used + counts.excluded + counts.rejected),
  );

  const adjustments = reader('adjustments.csv', (configuration) => adjustmentsOf(configuration, parsePeriod('2025')));
  inText('adjustments', adjustments, ADJUSTMENTS, utf8, ({ lines }) =>
    expect(lines.map(({ gross }) => gross)).toEqual(lines.map(() => AMOUNT)),
  );
});
