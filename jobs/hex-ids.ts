import type { Command } from 'commander';
import { InputError } from '../src/errors.js';

function fromHex(written: string): string {
  if (!/^x([0-9a-f]{2})+$/i.test(written))
    throw new InputError(`With --hex, write an id as x and its bytes in hexadecimal, such as x2d31, not "${written}".`);
  return Buffer.from(written.slice(1), 'hex').toString();
}

/** Decodes the policy id and the coverage before the command sees them, if --hex is given. */
export function decodeIds(command: Command): void {
  const { hex, coverage } = command.opts();
  if (!hex || command.processedArgs[0] === undefined) return;
  command.processedArgs[0] = fromHex(command.processedArgs[0]);
  if (coverage !== undefined) command.setOptionValue('coverage', fromHex(coverage));
}
