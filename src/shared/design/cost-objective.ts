/** The objective (with its penalty, if any) that a cost stands for; NaN for a design that the cost rejects. */
export function objectiveOfCost(cost: number): number {
  return cost < 0 ? -1 / cost : Number.NaN
}
