import type { Choices } from '../../actuarial/ifrs17/group.js';
import type { Measurement } from '../../actuarial/ifrs17/measure.js';
import type { Flow, FlowType, Vector } from '../../actuarial/ifrs17/vector.js';
import type { SpotCurve } from '../../actuarial/projection/discounting.js';

// A second working of a group's balances. Its profit comes from the change in the liability, and not from its lines.

/** What 1 at a calendar time is worth at some fixed date. */
type Discount = (time: number) => number;
type Signs = Partial<Record<FlowType, number>>;

const PV: Signs = { premium: -1, acquisition: 1, claims: 1, expenses: 1, investment: 1 };
const RA: Signs = { risk: 1 };
const FULFILMENT: Signs = { ...PV, ...RA };
const SERVICE: Signs = { claims: 1, expenses: 1, risk: 1 };
const OUTGO: Signs = { ...SERVICE, investment: 1 };
const UNITS: Signs = { units: 1 };
const PLAIN: Discount = () => 1;

const total = (amounts: readonly number[]): number => amounts.reduce((sum, amount) => sum + amount, 0);

/** Between two terms, the factor is a geometric mean of theirs. */
function discountOf(curve: SpotCurve, date: number): Discount {
  return (time) => {
    const years = (time - date) / 12;
    const next = curve.findIndex(([term]) => term >= years);
    if (next <= 0) return (1 + curve[next < 0 ? curve.length - 1 : 0][1]) ** -years;
    const [[before, early], [after, late]] = [curve[next - 1], curve[next]];
    const share = (years - before) / (after - before);
    return (1 + early) ** (-before * (1 - share)) * (1 + late) ** (-after * share);
  };
}

export interface Remeasured extends Record<'pv' | 'risk' | 'csm' | 'loss_component' | 'liability', number> {
  readonly profit: number;
  readonly oci_expenses: number;
  /** The sum of every flow's size, which errors are measured against. */
  readonly size: number;
}

export function remeasure(choices: Choices, { opening, period }: Measurement): Remeasured {
  const { model, recovery_share } = choices;
  const { actual, incurred, underlying, expected, tranches } = period;
  const was = opening.balances;
  const [start, end] = [opening.month + 1, period.month + 1];
  const value = (vector: Vector, signs: Signs, discount: Discount, date: number, keeps = (_: Flow) => true): number =>
    total(
      (Object.keys(signs) as FlowType[]).map((type) => {
        const isPlain =
          type === 'risk' ? !choices.discount_risk : type === 'units' && (!choices.discount_units || model === 'paa');
        const own = isPlain ? PLAIN : discount;
        const flows = (vector[type] ?? []).filter(keeps);
        return ((signs[type] ?? 0) * total(flows.map(([month, at, amount]) => amount * own(month + at)))) / own(date);
      }),
    );
  const current = discountOf(period.curve, end);
  const [pv, risk] = [PV, RA].map((signs) => value(expected, signs, current, end));
  const toCome = (type: FlowType): number => value(expected, { [type]: 1 }, PLAIN, end);
  const investment = actual.investment + incurred.investment - opening.incurred.investment;

  const curves = [...opening.locked];
  const atIssue = tranches.map(({ month, curve, expected: vector, late }) => {
    const own = discountOf(curve, month);
    if (!late || opening.locked.length === 0)
      curves.push({ month, curve, weight: Math.max(0, value(vector, { premium: 1 }, own, month)) });
    return { month, value: value(vector, FULFILMENT, own, month) };
  });
  const weights = total(curves.map(({ weight }) => weight));
  const parts = curves.map(
    ({ month, curve, weight }) =>
      [discountOf(curve, month), weights > 0 ? weight / weights : 1 / curves.length] as const,
  );
  const locked: Discount =
    model === 'vfa' ? current : (time) => parts.reduce((product, [own, share]) => product * own(time) ** share, 1);
  const [provided, left] = [{ units: period.units }, expected].map((vector) => value(vector, UNITS, locked, end));
  const f = left > 0 ? provided / (provided + left) : 1;

  function margins(): [csm: number, loss: number] {
    const foreseen = [{ month: start, expected: opening.expected }, ...tranches];
    const over = (signs: Signs, isDue: boolean): number =>
      total(
        foreseen.map((own) =>
          value(own.expected, signs, isDue ? PLAIN : locked, end, ([month]) => month < end === isDue),
        ),
      );
    const growth = (from: number): number => (model === 'vfa' ? 0 : locked(from) / locked(end) - 1);
    let margin = was.csm - (model === 'held' ? 0 : was.loss_component);
    const csmIn = (own: number): number => (model === 'held' ? own : Math.max(0, own));
    let interest = was.csm * growth(start);
    const gains = [
      ...atIssue.toSorted((a, b) => a.month - b.month).map(({ month, value: cost }) => [month, -cost]),
      ...underlying.new_losses.map(({ month, loss }) => [month, recovery_share * loss]),
    ];
    for (const [month, gain] of gains) {
      interest += (csmIn(margin + gain) - csmIn(margin)) * growth(month);
      margin += gain;
    }
    if (model !== 'held' && margin < 0) {
      const first = total(foreseen.map((own) => value(own.expected, OUTGO, locked, own.month)));
      if (model !== 'vfa' && first !== 0) margin *= (over(OUTGO, true) + over(OUTGO, false)) / first;
      const all = over(SERVICE, true) + over(SERVICE, false);
      margin *= all === 0 ? 1 - f : over(SERVICE, false) / all;
    }
    const experience =
      actual.acquisition +
      investment -
      over({ acquisition: 1, investment: 1 }, true) -
      choices.premium_to_future * (actual.premium - over({ premium: 1 }, true)) +
      (1 - choices.premium_to_future) * (period.overdue ?? 0);
    // Under the variable fee, all that the flows due and the return do not explain is future service.
    const foretold =
      model === 'vfa'
        ? was.pv + was.risk + total(atIssue.map((own) => own.value)) - over(FULFILMENT, true) + underlying.return
        : over(FULFILMENT, false);
    margin +=
      interest - (value(expected, FULFILMENT, locked, end) - foretold + experience) + recovery_share * underlying.loss;
    const loss = model === 'held' ? recovery_share * underlying.loss_component : Math.max(0, -margin);
    return [csmIn(margin) * (1 - f), left > 0 ? loss : 0];
  }

  function allocated(): number {
    if (start === end) return was.unearned - was.acquisition;
    const [received, paid] = [was.unearned + actual.premium - investment, was.acquisition + actual.acquisition];
    const deferred = choices.expense_acquisition ? 0 : paid - f * (paid + toCome('acquisition'));
    return received - f * (received + toCome('premium') - toCome('investment')) - deferred;
  }

  const [csm, loss_component] =
    model === 'paa'
      ? [0, Math.max(0, pv + risk - allocated())]
      : start === end
        ? [was.csm, was.loss_component]
        : margins();
  const liability = (model === 'paa' ? allocated() + loss_component : pv + risk + csm) + incurred.pv + incurred.risk;
  const coverBefore =
    model === 'paa' ? was.unearned - was.acquisition + was.loss_component : was.pv + was.risk + was.csm;
  const before = coverBefore + opening.incurred.pv + opening.incurred.risk;
  const oci_expenses = (choices.oci ? pv + risk - value(expected, FULFILMENT, locked, end) : 0) - was.oci;
  const cash = actual.premium - actual.acquisition - actual.claims - actual.expenses - actual.investment;
  const sizes = [opening.expected, expected, ...tranches.map((own) => own.expected)].map((vector) =>
    value(vector, { ...FULFILMENT, premium: 1 }, PLAIN, end),
  );
  const size = total([...sizes, before, liability, cash].map(Math.abs));
  return {
    pv,
    risk,
    csm,
    loss_component,
    liability,
    oci_expenses,
    profit: cash - (liability - before) + oci_expenses,
    size,
  };
}
