/** The candidate that takes the fewest edits to reach from `name`, if one takes at most `maxEdits`. */
export function nearestName(
  name: string,
  candidates: Iterable<string>,
  maxEdits = Infinity,
): string | undefined {
  let nearest: string | undefined;
  let fewest = maxEdits + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) >= fewest) continue;
    const edits = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < fewest) [nearest, fewest] = [candidate, edits];
  }
  return nearest;
}

/** The one of `names` that `name` is probably a misspelling of. */
export function nearMissOf(name: string, names: readonly string[]): string | undefined {
  // `line1` and `line2` are two names, not one that is misspelt.
  const candidates = names.filter((other) => other.replace(/\d+/g, '') !== name.replace(/\d+/g, ''));
  return nearestName(name, candidates, Number(name.length >= 3) + Number(name.length >= 8));
}

/** Counts insertions, deletions, replacements, and swaps of two neighbours. */
function editDistance(from: string, to: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let i = 0; i < from.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < to.length; j++) {
      const isSwap = from[i] === to[j - 1] && from[i - 1] === to[j];
      const costs = [above[j + 1], row[j], above[j], isSwap ? twoAbove[j - 1] : undefined];
      row.push(from[i] === to[j] ? (above[j] ?? 0) : 1 + Math.min(...costs.map((cost) => cost ?? Infinity)));
    }
    [twoAbove, above] = [above, row];
  }
  return above[to.length] ?? 0;
}
