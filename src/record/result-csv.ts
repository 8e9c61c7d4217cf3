import { unguarded } from '../files/text/csv-writer.js';
import { RowScanner } from '../files/text/row-scanner.js';
import { TextFile } from '../files/text/text-file.js';

const COMMA = 44;
const BATCH_BYTES = 256 * 1024;

/** Reads one of a run's CSV files in batches of rows, by column name, with users' text as it was given. */
export async function* readResultCsv(
  path: string,
  wanted?: readonly string[],
): AsyncGenerator<Record<string, string>[]> {
  const file = new TextFile(path);
  try {
    const scanner = new RowScanner(COMMA);
    let names: string[] | undefined;
    let fields: number[] = [];
    for (const chunk of file.chunks({ offset: 0, line: 1 }, file.size, BATCH_BYTES, new RowScanner(COMMA))) {
      const rows: Record<string, string>[] = [];
      for (scanner.load(chunk.bytes); scanner.next(); ) {
        if (!names) {
          names = Array.from({ length: scanner.fieldCount }, (_, field) => scanner.text(field));
          fields = names.flatMap((name, field) => (!wanted || wanted.includes(name) ? field : []));
          continue;
        }
        const row: Record<string, string> = {};
        for (const field of fields) row[names[field]] = unguarded(scanner.text(field));
        rows.push(row);
      }
      yield rows;
    }
  } finally {
    file.close();
  }
}
