import type pg from 'pg';
import type { CivilDate } from '../../calendar/dates.js';
import { InputError } from '../../errors.js';
import type { ScratchFile } from '../scratch-file.js';
import { addressIn } from './address.js';
import { Session, TYPES } from './session.js';
import { zonedColumnsIn } from './zoned-columns.js';

export interface PostgresSource {
  /** The environment variable that holds the connection URL. */
  readonly url_env: string;
  /** `$1` is the valuation date. */
  readonly query: string;
  /** The zone in which a timestamptz has its date. */
  readonly time_zone?: string;
}

/** What in a snapshot was written as the server's own settings would have it. Columns are counted from 0. */
export interface ServerForms {
  readonly money: readonly number[];
  /** The session's zone. */
  readonly time_zone: string;
  /** The timestamptz columns of the result, if no zone is configured. */
  readonly zoned: readonly number[];
  /** Those of the tables that the query casts or compares, likewise. */
  readonly zoned_in_query: readonly string[];
}

const BATCH_ROWS = 10_000;
const OFFSET = /[+-]\d\d(:\d\d){0,2}$/;

function quoted(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function fieldWriter({ dataTypeID }: pg.FieldDef, source: PostgresSource): (text: string) => string {
  // A fourth place keeps 250.125 from looking like thousands.
  if ([TYPES.FLOAT4, TYPES.FLOAT8, TYPES.NUMERIC].includes(dataTypeID))
    return (text) => (/\.\d{3}$/.test(text) ? `${text}0` : text);
  // In the configured zone it is a local time, even where that zone is UTC.
  if (dataTypeID === TYPES.TIMESTAMPTZ && source.time_zone) return (text) => text.replace(OFFSET, '');
  return quoted;
}

/** Begins the snapshot, and fixes how values are written. Returns the session's time zone. */
async function begin(session: Session, zone: string | undefined): Promise<string> {
  await session.query(
    `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
     SET LOCAL DateStyle = 'ISO'; SET LOCAL IntervalStyle = 'postgres'; SET LOCAL extra_float_digits = 1`,
  );
  // The server then drops the query even if this process is killed. It needs PostgreSQL 14, and not on Windows.
  await session.ifSupported(() => session.query("SET LOCAL client_connection_check_interval = '1s'"));
  if (zone) await session.query("SELECT set_config('TimeZone', $1, true)", [zone]);
  return (await session.query('SHOW TimeZone')).rows[0][0] as string;
}

async function copyRows(session: Session, source: PostgresSource, target: ScratchFile): Promise<pg.FieldDef[]> {
  for (let first = true; ; first = false) {
    const { fields, rows } = await session.query(`FETCH ${BATCH_ROWS} FROM portfolio`);
    if (first) target.append(Buffer.from(`${fields.map(({ name }) => quoted(name))}\n`));
    if (rows.length === 0) return fields;
    const writers = fields.map((field) => fieldWriter(field, source));
    const lines = rows.map((row) => `${row.map((text, at) => (text === null ? '' : writers[at](text)))}\n`);
    target.append(Buffer.from(lines.join('')));
  }
}

/** Declares the query as the cursor `portfolio`, in one read-only snapshot. `use` is also given the session's zone. */
export async function inSnapshot<Result>(
  source: PostgresSource,
  valuationDate: CivilDate,
  signal: AbortSignal | undefined,
  use: (session: Session, timeZone: string) => Promise<Result>,
): Promise<Result> {
  const session = new Session(addressIn(source.url_env), signal);
  try {
    await session.connect();
    const timeZone = await begin(session, source.time_zone);
    // The server parses the query as it was written, with its closing semicolon and comments.
    await session.queryAt(valuationDate, `DECLARE portfolio NO SCROLL CURSOR FOR ${source.query}`);
    return await use(session, timeZone);
  } catch (error) {
    signal?.throwIfAborted();
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`Cannot read the portfolio from PostgreSQL (${source.url_env}): ${error.message}`);
  } finally {
    await session.close();
  }
}

/** The query's rows as CSV. Values stay the server's text: no float or Date is made. */
export function writeQueryCsv(
  source: PostgresSource,
  valuationDate: CivilDate,
  target: ScratchFile,
  signal?: AbortSignal,
): Promise<ServerForms> {
  return inSnapshot(source, valuationDate, signal, async (session, time_zone) => {
    const inQuery = source.time_zone
      ? []
      : await session.ifSupported(() => zonedColumnsIn(session, source.query, valuationDate));
    const fields = await copyRows(session, source, target);
    const ofType = (type: number): number[] => fields.flatMap(({ dataTypeID }, at) => (dataTypeID === type ? at : []));
    const zoned = source.time_zone ? [] : ofType(TYPES.TIMESTAMPTZ);
    return { money: ofType(TYPES.MONEY), time_zone, zoned, zoned_in_query: inQuery ?? [] };
  });
}
