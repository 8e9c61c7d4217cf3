import type { GroupPeriod, GroupState, Underlying } from './group.js';
import type { MeasuredGroup } from './measure.js';
import { sumBy, totalOf } from './vector.js';

/** The part of the underlying groups' losses that a treaty covers: none from before its first contract (B119C), or after its last cover. */
export function coveredLosses(
  underlying: readonly MeasuredGroup[],
  recoveryShare: number,
  opening: GroupState,
  { tranches, expected }: GroupPeriod,
): Underlying {
  const entered = Math.min(
    opening.locked.length > 0 ? 0 : Number.POSITIVE_INFINITY,
    ...tranches.map(({ month }) => month),
  );
  // The loss component so far, and how much of it is covered. A reversal comes out of both in proportion.
  let whole = sumBy(underlying, (own) => own.opening.balances.loss_component);
  let covered = recoveryShare > 0 ? Math.min(whole, opening.balances.loss_component / recoveryShare) : whole;
  const share = (): number => (whole > 0 ? covered / whole : 1);
  const new_losses = underlying
    .flatMap((own) => own.new_losses)
    .sort((a, b) => a.month - b.month)
    .map(({ month, loss }) => {
      const own = loss < 0 ? share() * loss : month >= entered ? loss : 0;
      [whole, covered] = [whole + loss, covered + own];
      return { month, loss: own };
    });

  const change = sumBy(underlying, ({ results }) => results.steps.loss_change);
  const closing = sumBy(underlying, ({ results }) => results.closing.loss_component);
  const rise = Math.max(0, change);
  return {
    return: 0,
    new_losses,
    loss: change < 0 ? share() * change : totalOf(expected.units) > 0 ? change : 0,
    loss_component: Math.min(closing, share() * (closing - rise) + rise),
  };
}
