import pg from 'pg';
import { type CivilDate, toIso } from '../calendar/dates.js';
import { InputError, messageOf, systemCodeOf } from '../errors.js';

export interface PostgresSource {
  /** The environment variable that holds the connection URL. */
  readonly url_env: string;
  /** `$1` is the valuation date. */
  readonly query: string;
}

const BATCH_ROWS = 10_000;
const { FLOAT4, FLOAT8, NUMERIC } = pg.types.builtins;
const AS_TEXT = { getTypeParser: () => (text: string) => text } as pg.CustomTypesConfig;

function csvField(text: string | null, fractional = false): string {
  if (text === null) return '';
  // A fourth place keeps 250.125 from looking like thousands.
  if (fractional) return /\.\d{3}$/.test(text) ? `${text}0` : text;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The query's rows as CSV, from one read-only snapshot. Values stay the server's text: no float or Date is made. */
export async function* postgresCsv(source: PostgresSource, valuationDate: CivilDate): AsyncGenerator<Buffer> {
  const url = process.env[source.url_env];
  if (!url)
    throw new InputError(
      `The environment variable ${source.url_env}, which should hold the PostgreSQL URL, is not set.`,
    );
  // With a bare / ? or # in the password, part of it would be taken for the host and shown in an error.
  if (!/^postgres(ql)?:\/\//.test(url) || /^[^/]*\/\/[^@/?#]*:[^@/?#]*[/?#][^=]*@/.test(url)) {
    throw new InputError(
      `${source.url_env} must be a URL such as postgres://user:password@host/database, percent-encoded.`,
    );
  }
  let client: pg.Client | undefined;
  try {
    client = new pg.Client({ connectionString: url, types: AS_TEXT, connectionTimeoutMillis: 10_000, keepAlive: true });
    // The query in hand fails with the same error.
    client.on('error', () => {});
    await client.connect();
    await client.query(
      "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL DateStyle = 'ISO'; SET LOCAL extra_float_digits = 1",
    );
    // The wrapper gives $1 its type, and lets a query do without it.
    const query = `WITH reserve_close_date AS (SELECT $1::date) SELECT * FROM (\n${source.query.replace(/[\s;]+$/, '')}\n) AS portfolio`;
    await client.query(`DECLARE portfolio NO SCROLL CURSOR FOR ${query}`, [toIso(valuationDate)]);
    for (let first = true; ; first = false) {
      const { fields, rows } = await client.query<(string | null)[]>({
        text: `FETCH ${BATCH_ROWS} FROM portfolio`,
        rowMode: 'array',
      });
      if (first) yield Buffer.from(`${fields.map(({ name }) => csvField(name))}\n`);
      if (rows.length === 0) return;
      const fractional = fields.map(({ dataTypeID }) => [FLOAT4, FLOAT8, NUMERIC].includes(dataTypeID));
      yield Buffer.from(rows.map((row) => `${row.map((text, at) => csvField(text, fractional[at]))}\n`).join(''));
    }
  } catch (error) {
    throw new InputError(
      `Cannot read the portfolio from PostgreSQL (${source.url_env}): ${messageOf(error) || systemCodeOf(error)}.`,
    );
  } finally {
    await client?.end().catch(() => {});
  }
}
