export const EXIT = { complete: 0, failed: 1, wrongInput: 2, withRejects: 3, needsReview: 4 } as const;

let report = (message: string): void => {
  process.stderr.write(`reserves: ${message}\n`);
};

export function reportError(message: string): void {
  report(message);
}

/** Once a log has begun, the error that ends the command belongs in it. */
export function reportErrorsTo(log: (message: string) => void): void {
  report = log;
}

/** Aborts on the first SIGINT or SIGTERM. A second one ends the process at once. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) {
    process.on(name, () => (controller.signal.aborted ? process.exit(EXIT.failed) : controller.abort(name)));
  }
  return controller.signal;
}
