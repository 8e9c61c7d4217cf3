import { Money, percent, withThousands } from '../money/money.js';

const LARGE_MOVE = 0.25;

/** The change in words, if a rate or a price has moved so far that a slip is likely. */
export function largeMove(opening: string, closing: string): string | undefined {
  const move = new Money(closing).div(opening).minus(1);
  return move.abs().gt(LARGE_MOVE) ? `a change of ${percent(move)} from ${withThousands(opening)}` : undefined;
}
