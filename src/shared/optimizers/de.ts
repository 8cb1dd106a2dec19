import { defineOptimizer, type Point, type Search } from './optimizer'

/** DE/rand/1/bin (Storn and Price). All trials of a generation come from the one before it. */
export const differentialEvolution = defineOptimizer({
  name: 'de',
  title: 'Differential evolution',
  summary: 'Mutates each member with the scaled difference of two others, and keeps the better of parent and trial',
  settings: {
    N: {
      kind: 'integer',
      label: 'Population N',
      help: 'More members explore more and converge later',
      min: 4,
      max: 100_000,
      default: (dimension) => 10 * dimension,
    },
    F: {
      kind: 'number',
      label: 'Weight F',
      help: 'Scales the difference vector; larger explores more',
      min: 0,
      aboveMin: true,
      max: 2,
      default: 0.7,
    },
    C: {
      kind: 'number',
      label: 'Crossover C',
      help: 'The chance that a coordinate comes from the mutant',
      min: 0,
      max: 1,
      default: 0.9,
    },
    G: {
      kind: 'integer',
      label: 'Generations G',
      help: 'Counts the initial population; without it the budget ends the run',
      min: 1,
      max: 100_000_000,
    },
  },
  impliedBudget: ({ N, G }) => (G === undefined ? undefined : N * G),

  *search(context, { N, F, C, G = Infinity }): Search {
    const { dimension, random } = context
    const population = context.initialPopulation(N)
    const trials: Point[] = population.map(() => new Float64Array(dimension))
    const costs = yield population
    context.endGeneration(population, costs)

    for (let generation = 2; generation <= G; generation++) {
      for (let n = 0; n < N; n++) {
        let r1: number, r2: number, r3: number
        do r1 = random.integer(N)
        while (r1 === n)
        do r2 = random.integer(N)
        while (r2 === n || r2 === r1)
        do r3 = random.integer(N)
        while (r3 === n || r3 === r1 || r3 === r2)

        const forced = random.integer(dimension)
        for (let i = 0; i < dimension; i++) {
          const mutate = random.uniform() <= C || i === forced
          trials[n][i] = mutate ? population[r1][i] + F * (population[r2][i] - population[r3][i]) : population[n][i]
        }
      }
      const trialCosts = yield trials
      for (let n = 0; n < N; n++) {
        if (!(trialCosts[n] < costs[n])) continue
        population[n].set(trials[n])
        costs[n] = trialCosts[n]
      }
      context.endGeneration(population, costs)
    }
  },
})
