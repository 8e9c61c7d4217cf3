/** Σ v^(r/12)·(1 − r·q/12)/m over the payment months r within a year's first `months`. Certain if q is 0. */
export function instalmentValue(discount: number, q: number, m: number, months = 12, inArrears = false): number {
  const step = 12 / m;
  const stepDiscount = m === 1 ? discount : discount ** (1 / m);
  let value = 0;
  let factor = inArrears ? stepDiscount : 1;
  for (let month = 0; month < months; month += step, factor *= stepDiscount) {
    value += factor * (1 - ((inArrears ? month + step : month) * q) / 12);
  }
  return value / m;
}

/** The share of a year's amount that has fallen due once `gone` whole months of it have passed. */
export function shareDue(m: number, gone: number, months = 12, inArrears = false): number {
  const passed = Math.floor((gone * m) / 12);
  return Math.min(inArrears ? passed : passed + 1, Math.ceil((months * m) / 12)) / m;
}

/** How many months of policy year t+1 lie within the first `months` of the policy. */
export function monthsWithin(months: number, t: number): number {
  return Math.max(0, Math.min(12, months - 12 * t));
}
