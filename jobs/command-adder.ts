import type { Command } from 'commander';
import { FLAGS } from './flags.js';

export function examples(lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  reserves ${line}`).join('\n')}`;
}

type Adder = (usage: string, description: string, flags: (keyof typeof FLAGS)[], ...uses: string[]) => Command;

/** Each command's code is loaded only when it runs, which keeps --help and small runs quick. */
export function commandAdder(parent: Command, file?: string): Adder {
  return (usage, description, flags, ...uses) => {
    const name = usage.split(' ')[0];
    const added = parent.command(usage).description(description).addHelpText('after', examples(uses));
    for (const flag of flags) added.addOption(FLAGS[flag]());
    return added.action(async (...args) => (await import(`./commands/${file ?? name}.js`))[name](...args));
  };
}
