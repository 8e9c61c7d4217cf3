/** A mistake in the command, the configuration or an input file. The user can mend it; exit code 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Sound input, from someone who may not give it. */
export class NotAllowed extends InputError {}

/** The run could not finish, for a cause that the message states; exit code 1. */
export class RunFailure extends Error {
  override readonly name = 'RunFailure';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function systemCodeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'this user may not read it',
};

export function unreadable(what: string, path: string, error: unknown): InputError {
  const problem = FILE_PROBLEMS[systemCodeOf(error) ?? ''] ?? messageOf(error);
  return new InputError(`Cannot read the ${what} ${path}: ${problem}.`);
}
