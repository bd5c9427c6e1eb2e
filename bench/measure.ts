export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] as number;
}

/** Median milliseconds of `action`, after one run to warm up. `prepare` runs before each, off the clock. */
export function time<T>(
  action: (prepared: T) => unknown,
  { runs = 5, prepare = (): T => undefined as T } = {},
) {
  const times: number[] = [];
  for (let run = 0; run <= runs; run++) {
    const prepared = prepare();
    const start = performance.now();
    action(prepared);
    times.push(performance.now() - start);
  }
  return median(times.slice(1));
}

/** The same for several actions, which take turns, so that a slow spell of the machine falls on all of them. */
export function timeInTurns(actions: Array<() => unknown>, runs = 9): number[] {
  const rounds = Array.from({ length: runs }, () => actions.map((action) => time(action, { runs: 1 })));
  return actions.map((_, index) => median(rounds.map((round) => round[index] as number)));
}

/** Prints `ours / base` against its target. A miss is reported, not thrown: timings are noisy. */
export function reportRatio(label: string, ours: number, base: number, atMost?: number, unit = 'ms'): void {
  const ratio = ours / base;
  const verdict = atMost === undefined ? '' : `  ${ratio <= atMost ? 'within' : 'MISSES'} ${atMost}`;
  const figures = `${ours.toFixed(1)} / ${base.toFixed(1)} ${unit}`;
  console.log(`${label.padEnd(58)} ${figures.padStart(22)} = ${ratio.toPrecision(3).padStart(6)}${verdict}`);
}
