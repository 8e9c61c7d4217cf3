import { shareFolder } from '../../src/record/folder-access.js';
import { actorOr } from '../../src/record/run-request.js';
import type { Flags } from '../flags.js';
import { places } from '../places.js';
import { print, printJson } from '../terminal/print.js';

export async function share(group: string, flags: Flags): Promise<void> {
  const { out } = places(flags);
  await shareFolder(out, group, actorOr(flags.by));
  if (flags.json) printJson({ out, group });
  else
    print(
      `Group ${group} may now read and write ${out}, with the personal data in it.`,
      "Everyone who uses it must be in that group: the folder's owner and the service's user too.",
    );
}
