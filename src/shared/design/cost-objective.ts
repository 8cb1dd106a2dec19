/** Keeps -1/objective finite when the objective is 0. */
export const SMALLEST_OBJECTIVE = 1e-30

/** The objective (with its penalty, if any) that a cost stands for; NaN for a design that the cost rejects. */
export function objectiveOfCost(cost: number): number {
  return cost < 0 ? -1 / cost : Number.NaN
}
