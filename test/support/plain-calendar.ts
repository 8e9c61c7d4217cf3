const DAY = 86_400_000;

/** The day that is so many months after issue, or the month's last day if the month is too short. */
function dueDay(issued, months) {
  const [year, month, day] = issued.split('-').map(Number);
  return Math.min(Date.UTC(year, month - 1 + months, day), Date.UTC(year, month + months, 0)) / DAY;
}

/** The periods of `length` months from issue to the date. The current one counts by its days. */
export function periodsGone({ issue_date }, date, length) {
  const today = Date.parse(date) / DAY;
  let whole = 0;
  while (dueDay(issue_date, (whole + 1) * length) <= today) whole++;
  const [start, end] = [whole, whole + 1].map((periods) => dueDay(issue_date, periods * length));
  return whole + (today - start) / (end - start);
}

export const monthsGone = (policy, date) => periodsGone(policy, date, 1);
