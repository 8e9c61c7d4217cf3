import { RunFailure } from '../../errors.js';
import { buildId } from '../../release.js';
import type { ExecutionSettings } from '../executor.js';
import type { Logger } from '../logger.js';

/** Idle this long with no worker in sight, the run says so. */
const NOTICE_SECONDS = 2;

/** Notices when nobody is working on a run: first it says so, then it gives up. */
export class WorkerWatch {
  present = 0;
  private readonly build = buildId();
  private readonly refusing = new Set<string>();
  private idleSeconds = 0;
  private saidNoWorker = false;

  constructor(
    private readonly redisLabel: string,
    private readonly ownWorkers: number,
    private readonly settings: ExecutionSettings,
    private readonly logger: Logger,
  ) {}

  progressed(): void {
    this.idleSeconds = 0;
    this.saidNoWorker = false;
  }

  /** The build of each worker that has checked in since the last call. */
  saw(builds: readonly string[]): void {
    this.present = builds.filter((build) => build === this.build).length;
    for (const build of builds) {
      if (build === this.build || this.refusing.has(build)) continue;
      this.refusing.add(build);
      this.logger.warn(`A worker of version ${build} refused this run, which needs version ${this.build}`);
    }
  }

  /** Counts one pulse that Redis answered, so no time when it was silent is held against the workers. */
  idleSecond(): RunFailure | undefined {
    const idle = ++this.idleSeconds;
    const { worker_wait_seconds, lock_seconds } = this.settings;
    // A worker of this process cannot check in while it is busy, and its death is noticed in another way.
    const anyWorker = this.present + this.ownWorkers > 0;
    // A dead worker's chunk comes back only once its lock has lapsed.
    const patience = anyWorker ? worker_wait_seconds + 3 * lock_seconds : worker_wait_seconds;
    const advice = `Start "reserves worker" on ${this.redisLabel}, or add --workers N.`;
    if (idle > patience) {
      const refused = this.refusing.size > 0 ? ` Workers of another version (${[...this.refusing]}) refused it.` : '';
      return new RunFailure(`No worker answered for ${patience} seconds.${refused} ${advice}`);
    }
    if (idle > NOTICE_SECONDS && !anyWorker && !this.saidNoWorker) {
      this.saidNoWorker = true;
      this.logger.warn(`No worker is on this run; waiting up to ${patience} seconds. ${advice}`);
    }
    return undefined;
  }
}
