import type { Random } from '../../numeric/random'
import { positiveNumber, wholeNumber } from '../declare'
import { defineOptimizer, type Search } from '../optimizer'
import { signedUniform } from '../parts/sampling'
import { bestOf, evaluated, firstGeneration } from '../population'

const SAMPLE_SIZE = 20

/** Metropolis moves along one coordinate at a time, with the step control of Corana and others (1987). */
export const simulatedAnnealing = defineOptimizer({
  name: 'annealing',
  title: 'Simulated annealing',
  summary: 'A random walk that accepts worse points, less and less often as it cools',
  settings: {
    temperature: {
      kind: 'number',
      label: 'First temperature',
      help: 'In units of cost; without it, the spread of the costs of a random sample',
      min: 0,
      max: 1e300,
      absent: 'measured',
    },
    cooling: positiveNumber('Cooling', 'The share of the temperature left at the end of the run', 1, 1e-7),
    sweeps: wholeNumber('Sweeps', 'Passes over all coordinates between two adjustments of the steps', 1, 1000, 10),
  },

  *search(context, { temperature: given, cooling, sweeps }): Search {
    const { dimension, random } = context
    const sample = yield* firstGeneration(context, given === undefined ? SAMPLE_SIZE : 1)
    const firstTemperature = given ?? spreadOf(sample.costs)
    const steps = new Float64Array(dimension).fill(0.5)
    const accepted = new Float64Array(dimension)
    let walker = bestOf(sample)

    for (let sweep = 1; ; sweep++) {
      const temperature = firstTemperature * cooling ** context.progress
      for (let i = 0; i < dimension; i++) {
        const point = walker.point.slice()
        point[i] += steps[i] * signedUniform(random)
        if (point[i] < 0 || point[i] > 1) point[i] = random.uniform()
        const trial = yield* evaluated(point)
        if (!accepts(walker.cost, trial.cost, temperature, random)) continue
        walker = trial
        accepted[i]++
      }
      if (sweep % sweeps === 0) {
        for (let i = 0; i < dimension; i++) steps[i] = Math.min(1, steps[i] * stepFactor(accepted[i] / sweeps))
        accepted.fill(0)
      }
      context.endGeneration([walker.point], [walker.cost], steps.reduce((a, b) => a + b) / dimension)
    }
  },
})

/** From the best to the median, which a few huge costs do not move. */
function spreadOf(costs: readonly number[]): number {
  const sorted = Float64Array.from(costs.filter(Number.isFinite)).sort()
  return sorted[sorted.length >> 1] - sorted[0] || 1
}

export function accepts(cost: number, trialCost: number, temperature: number, random: Random): boolean {
  return trialCost <= cost || random.uniform() < Math.exp((cost - trialCost) / temperature)
}

/** Steers the share of accepted moves to between 0.4 and 0.6. */
export function stepFactor(acceptedShare: number): number {
  if (acceptedShare > 0.6) return 1 + (2 * (acceptedShare - 0.6)) / 0.4
  return acceptedShare < 0.4 ? 1 / (1 + (2 * (0.4 - acceptedShare)) / 0.4) : 1
}
