export function indexOfBest(costs: readonly number[]): number {
  let best = 0
  for (let n = 1; n < costs.length; n++) if (costs[n] < costs[best]) best = n
  return best
}

/** Up to here, insertion is several times faster than the built-in sort. */
const SHORT_LIST = 100

/** Indices from the best cost to the worst. Ties keep their order. */
export function ranking(costs: readonly number[]): number[] {
  if (costs.length > SHORT_LIST)
    return costs.map((_, n) => n).sort((a, b) => (costs[a] < costs[b] ? -1 : costs[a] > costs[b] ? 1 : 0))
  const order: number[] = []
  for (let n = 0; n < costs.length; n++) {
    const cost = costs[n]
    let place = n
    for (order.push(n); place > 0 && cost < costs[order[place - 1]]; place--) order[place] = order[place - 1]
    order[place] = n
  }
  return order
}

/** N for the best of N down to 1 for the worst. */
export function rankFitness(costs: readonly number[]): number[] {
  const fitness = costs.map(() => 0)
  ranking(costs).forEach((n, rank) => (fitness[n] = costs.length - rank))
  return fitness
}

/** Positive, and falling as the cost rises, whatever its sign; 0 for an infinite cost. */
export function valueFitness(cost: number): number {
  return cost >= 0 ? 1 / (1 + cost) : 1 - cost
}

/** Costs mapped linearly onto [0, 1]. An infinite one becomes 2, so that it stays last. */
export function scaledCosts(costs: readonly number[]): number[] {
  let low = Infinity
  let high = -Infinity
  for (const cost of costs) {
    low = Math.min(low, cost)
    if (cost < Infinity) high = Math.max(high, cost)
  }
  // Halving first keeps the difference of two huge costs finite.
  return costs.map((cost) => (cost === Infinity ? 2 : (cost / 2 - low / 2) / (high / 2 - low / 2) || 0))
}

/** Whether `cost` is below `before` by more than a share of it. */
export function gains(cost: number, before: number, share = 1e-3): boolean {
  return before === Infinity ? cost < before : cost < before - share * Math.abs(before)
}
