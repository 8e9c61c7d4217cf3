import { join } from 'node:path';
import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { RowScanner } from '../../src/files/text/row-scanner.js';
import { countLines, TextFile } from '../../src/files/text/text-file.js';
import { workspace } from '../support/cli.js';

const SEED = { seed: 20251231, numRuns: 300 };

function scan(scanner, bytes, firstLine = 1) {
  const rows = [];
  for (scanner.load(bytes, firstLine); scanner.next(); ) {
    const cells = Array.from({ length: scanner.fieldCount }, (_, field) => scanner.text(field));
    rows.push({ line: scanner.line, cells, unclosed: scanner.unclosedField });
  }
  return rows;
}

const textOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength });

test('it reads back whatever papaparse writes', () => {
  const rows = fc.array(fc.array(textOf('ab ",;\n\r\té€', 6), { minLength: 3, maxLength: 3 }), { minLength: 1 });
  fc.assert(
    fc.property(rows, fc.constantFrom(...',;\t|'), fc.constantFrom('\n', '\r\n', '\r'), (data, delimiter, newline) => {
      const bytes = Buffer.from(Papa.unparse(data, { delimiter, newline }) + newline);
      expect(scan(new RowScanner(delimiter.charCodeAt(0)), bytes).map((row) => row.cells)).toEqual(data);
    }),
    SEED,
  );
});

test('however damaged a file is, cutting it into chunks changes no row and no line number', () => {
  fc.assert(
    fc.property(textOf([...'aaa,,"" \n\n\r', '\r\n'], 120), fc.integer({ min: 1, max: 40 }), (text, size) => {
      const whole = Buffer.from(`${text}z\n`);
      const file = new TextFile(join(workspace({ file: whole.subarray(0, -1) }), 'file'));
      const chunks = [...file.chunks({ offset: 0, line: 1 }, file.size, size, new RowScanner(44, 3))];
      file.close();
      const rows = chunks.flatMap((chunk) => scan(new RowScanner(44, 3), chunk.bytes, chunk.start.line));
      expect(rows).toEqual(scan(new RowScanner(44, 3), whole));
    }),
    { ...SEED, size: 'max' },
  );
});

test('lines are counted as an editor counts them', () => {
  fc.assert(
    fc.property(fc.uint8Array({ max: 14, maxLength: 60 }), fc.uint8Array({ maxLength: 60 }), (low, any) => {
      for (const bytes of [low, any, low.filter((byte) => byte !== 13)].map((each) => Buffer.from(each.buffer))) {
        expect(countLines(bytes)).toBe(bytes.toString('latin1').split(/\r\n|\r|\n/).length - 1);
      }
    }),
    SEED,
  );
});

test('two stray quotes do not swallow the rows between them', () => {
  const rows = scan(new RowScanner(44, 3), Buffer.from('1,"Ani,x\n2,Budi,x\n3,Citra",x\n'));
  expect(rows.map(({ cells, unclosed }) => [cells[0], unclosed])).toEqual([
    ['1', 1],
    ['2', -1],
    ['3', -1],
  ]);
});
