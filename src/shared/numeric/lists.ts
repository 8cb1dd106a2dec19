/** The item with the lowest score; of equals, the first. The list must not be empty. */
export function leastBy<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item {
  return items.reduce((best, item) => (scoreOf(item) < scoreOf(best) ? item : best))
}

/** From `low` to `high`, both included, in `steps` steps of one ratio. */
export function logSpaced(low: number, high: number, steps: number): number[] {
  return Array.from({ length: steps + 1 }, (_, i) => low * (high / low) ** (i / steps))
}
