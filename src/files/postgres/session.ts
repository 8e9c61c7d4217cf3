import { connect, Socket } from 'node:net';
import pg from 'pg';
import { type CivilDate, toIso } from '../../calendar/dates.js';
import { InputError } from '../../errors.js';
import type { Address } from './address.js';
import { connectionFailure, inWords, isWorthAnotherTry } from './failures.js';

export const TYPES = pg.types.builtins;

type Result = pg.QueryArrayResult<(string | null)[]>;

const AS_TEXT = { getTypeParser: () => (text: string) => text } as pg.CustomTypesConfig;
const CONNECT_MILLISECONDS = 10_000;
const CANCEL_MILLISECONDS = 2000;
const CANCEL_REQUEST = 80877102;

/** Closing a connection does not stop its query. The protocol's CancelRequest does, on a connection of its own. */
function cancelQuery(client: pg.Client, { remoteAddress }: Socket): Promise<unknown> {
  const { processID, secretKey, host, port } = client as pg.Client & { processID: number; secretKey: number };
  const request = Buffer.alloc(16);
  for (const [at, value] of [request.length, CANCEL_REQUEST, processID, secretKey].entries())
    request.writeInt32BE(value, 4 * at);
  const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, remoteAddress ?? host);
  socket.setTimeout(CANCEL_MILLISECONDS, () => socket.destroy()).write(request);
  return new Promise((closed) =>
    socket
      .on('error', () => {})
      .on('close', closed)
      .resume(),
  );
}

/** One connection, which a signal ends at once. Whatever goes wrong with it is an InputError. */
export class Session {
  private socket = new Socket();
  private client: pg.Client | undefined;
  private cancelled: Promise<unknown> | undefined;

  constructor(
    private readonly address: Address,
    private readonly signal?: AbortSignal,
  ) {
    signal?.addEventListener('abort', this.interrupt);
  }

  private readonly interrupt = (): void => {
    if (this.client) this.cancelled = cancelQuery(this.client, this.socket);
    this.socket.destroy();
  };

  async connect(): Promise<void> {
    const errors: unknown[] = [];
    for (const ssl of this.address.encryptions) {
      this.signal?.throwIfAborted();
      let reached = false;
      this.socket = new Socket().once('connect', () => (reached = true));
      try {
        const client = new pg.Client({
          connectionString: this.address.url,
          ssl,
          stream: () => this.socket,
          types: AS_TEXT,
          connectionTimeoutMillis: CONNECT_MILLISECONDS,
          keepAlive: true,
          fallback_application_name: 'reserve-close',
        });
        // The query in hand fails with the same error.
        client.on('error', () => {});
        await client.connect();
        this.client = client;
        return;
      } catch (error) {
        this.socket.destroy();
        errors.push(error);
        if (!isWorthAnotherTry(error, reached)) break;
      }
    }
    throw new InputError(connectionFailure(errors));
  }

  async query(text: string, values?: unknown[], types?: pg.CustomTypesConfig): Promise<Result> {
    try {
      return await (this.client as pg.Client).query({ text, values, types, rowMode: 'array' });
    } catch (error) {
      throw new InputError(inWords(error));
    }
  }

  /** One statement, in which $1 is a date. Declaring its type also lets the statement do without it. */
  queryAt(date: CivilDate, text: string): Promise<Result> {
    // pg takes the types of the parameters and the parsers of the result from the same option.
    return this.query(text, [toIso(date)], Object.assign([TYPES.DATE], AS_TEXT));
  }

  /** For what not every server can do. If it fails, the transaction carries on without it. */
  async ifSupported<Value>(step: () => Promise<Value>): Promise<Value | undefined> {
    await this.query('SAVEPOINT optional');
    try {
      return await step();
    } catch {
      await this.query('ROLLBACK TO optional');
      return undefined;
    }
  }

  async close(): Promise<void> {
    await (this.cancelled ?? this.client?.end().catch(() => {}));
    this.signal?.removeEventListener('abort', this.interrupt);
  }
}
