import type { InterimName } from '../../actuarial/interim.js';
import { RollForward } from '../../actuarial/roll-forward.js';
import type { CivilDate } from '../../calendar/dates.js';
import type { Policy } from '../../portfolio/policy.js';
import { NetPremiumValuer } from './net-premium-valuer.js';
import { type AddYear, type AnniversaryFigures, Figures } from './valuer.js';

const ofBonus = new Figures();

/** B/S */
export const bonusRatio = ({ vestedBonus, sumAssured }: Policy): number => Number(vestedBonus) / Number(sumAssured);

/** A policy with a vested bonus, on a net premium basis: its own reserve, and B times that of paid-up cover of 1. */
export class BonusValuer extends NetPremiumValuer {
  constructor(
    readonly own: NetPremiumValuer,
    readonly bonus: NetPremiumValuer,
    interim: InterimName,
  ) {
    super(own.contract, interim);
    this.notices = own.notices;
    this.survivorYears = own.survivorYears;
  }

  override value(policy: Policy, date: CivilDate, figures: Figures): void {
    this.own.value(policy, date, figures);
    this.bonus.value(policy, date, ofBonus);
    const ratio = bonusRatio(policy);
    figures.terminalReserve += ratio * ofBonus.terminalReserve;
    figures.nextTerminalReserve += ratio * ofBonus.nextTerminalReserve;
    figures.unflooredReserve += ratio * ofBonus.unflooredReserve;
  }

  /** The claims cost of the rest of the policy year, for a bonus of 1. */
  unexpiredBonusCost(policy: Policy, date: CivilDate): number {
    const { duration, coverGone } = this.bonus.progress(policy, date);
    return (1 - coverGone) * this.bonus.contract.cover.claims(duration);
  }

  override atAnniversary(policy: Policy, t: number): AnniversaryFigures {
    const { terminalReserve, valuationPremium } = this.own.atAnniversary(policy, t);
    return {
      terminalReserve: terminalReserve + bonusRatio(policy) * this.bonus.contract.terminalReserve(t),
      valuationPremium,
    };
  }

  override roll(policy: Policy, from: CivilDate | undefined, to: CivilDate, roll: RollForward): void {
    this.own.roll(policy, from, to, roll);
    const extra = new RollForward();
    this.bonus.roll(policy, from, to, extra);
    addTo(roll, extra, bonusRatio(policy));
  }

  override rollToUnpaid(policy: Policy, from: CivilDate | undefined, to: CivilDate, roll: RollForward): number {
    const extra = new RollForward();
    const reserve = this.bonus.rollToUnpaid(policy, from, to, extra);
    addTo(roll, extra, bonusRatio(policy));
    return this.own.rollToUnpaid(policy, from, to, roll) + bonusRatio(policy) * reserve;
  }

  override runOff(policy: Policy, date: CivilDate, addYear: AddYear): void {
    const extra: number[] = [];
    this.bonus.runOff(policy, date, (years, reserve) => {
      extra[years] = reserve;
    });
    this.own.runOff(policy, date, (years, reserve) => addYear(years, reserve + bonusRatio(policy) * extra[years]));
  }
}

function addTo(roll: RollForward, extra: RollForward, share: number): void {
  for (const line of Object.keys(roll) as (keyof RollForward)[]) roll[line] += share * extra[line];
}
