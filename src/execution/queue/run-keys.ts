import type { Redis } from 'ioredis';
import type { RunPlan } from '../executor.js';

// Each run has a queue of its own, named by a token. Everything of the run is under `reserve-close:<token>:`.

export const PREFIX = 'reserve-close';
/** The tokens of the runs that want workers. */
export const OPEN_RUNS = `${PREFIX}:runs`;
/** The coordinator renews its offer every second; once that lapses, anyone may sweep the run's keys. */
export const OFFER_SECONDS = 60;
/** The life of inputs and results, renewed with the offer. It is the longer, so a run on offer has lost none. */
export const DATA_SECONDS = 2 * OFFER_SECONDS;
/** A key for trying a write. Nothing is kept under it. */
export const PROBE = `${PREFIX}:probe`;

/** What a worker reads to join a run. */
export interface Offer {
  readonly build: string;
  readonly lockSeconds: number;
  readonly plan: RunPlan;
}

export class RunKeys {
  readonly offer: string;
  readonly results: string;
  /** Worker name to build, of the workers seen since the coordinator last looked. */
  readonly workers: string;
  readonly pulse: string;

  constructor(readonly token: string) {
    this.offer = this.key('offer');
    this.results = this.key('results');
    this.workers = this.key('workers');
    this.pulse = this.key('pulse');
  }

  task(id: number): string {
    return this.key(`input:${id}`);
  }

  async sweep(redis: Redis): Promise<void> {
    await redis.del(this.offer);
    let cursor = '0';
    do {
      const [next, keys] = await redis.scan(cursor, 'MATCH', this.key('*'), 'COUNT', 5000);
      if (keys.length > 0) await redis.del(...keys);
      cursor = next;
    } while (cursor !== '0');
    await redis.srem(OPEN_RUNS, this.token);
  }

  private key(name: string): string {
    return `${PREFIX}:${this.token}:${name}`;
  }
}

/** The runs still on offer. The keys of any whose coordinator died are swept on the way. */
export async function openRuns(redis: Redis): Promise<string[]> {
  const open: string[] = [];
  for (const token of await redis.smembers(OPEN_RUNS)) {
    const keys = new RunKeys(token);
    if (await redis.exists(keys.offer)) open.push(token);
    else await keys.sweep(redis);
  }
  return open;
}

/** A pipeline or transaction reports each command's error in its reply; this throws the first. */
export function replies(results: [Error | null, unknown][] | null): unknown[] {
  return (results ?? []).map(([error, reply]) => {
    if (error) throw error;
    return reply;
  });
}
