function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++)
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + Number(a[i] !== b[j])));
    above = row;
  }
  return above[b.length];
}

/** Ends a message about a wrong word: the choice that it most resembles, or all of them. */
export function suggestion(word: string, choices: readonly string[]): string {
  const [nearest] = choices
    .map((choice) => ({ choice, distance: editDistance(word.slice(0, 60).toLowerCase(), choice.toLowerCase()) }))
    .sort((a, b) => a.distance - b.distance);
  if (!nearest) return 'There is none to choose from.';
  const all = `The choices are ${choices.join(', ')}.`;
  return nearest.distance <= Math.max(2, word.length / 4) ? `Did you mean ${nearest.choice}? ${all}` : all;
}
