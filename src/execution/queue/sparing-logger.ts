import type { Logger } from '../logger.js';

const QUIET_MILLISECONDS = 60_000;
/** Job ids, tokens and script hashes: any word with a digit in it. */
const VARYING = /[\w-]*\d[\w-]*/g;

/** Logs a warning once, and then once a minute with a count for as long as it recurs. */
export function sparingLogger(logger: Logger): Logger {
  const held = new Map<string, { count: number; message: string; details?: object }>();

  function hold(kind: string): void {
    held.set(kind, { count: 0, message: '' });
    setTimeout(() => {
      const repeats = held.get(kind);
      held.delete(kind);
      if (!repeats?.count) return;
      const { count, message, details } = repeats;
      logger.warn(`${message} (${count} more time${count === 1 ? '' : 's'} in the last minute)`, details);
      hold(kind);
    }, QUIET_MILLISECONDS).unref();
  }

  return {
    info: (message, details) => logger.info(message, details),
    warn(message, details) {
      const kind = message.replace(VARYING, '#');
      const repeats = held.get(kind);
      if (repeats) {
        held.set(kind, { count: repeats.count + 1, message, details });
        return;
      }
      logger.warn(message, details);
      hold(kind);
    },
  };
}
