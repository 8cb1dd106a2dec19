import { elitesFault, fraction, MAX_POPULATION, populationSize, wholeNumber } from '../declare'
import { defineOptimizer, type Point, type Search } from '../optimizer'
import { Roulette } from '../parts/sampling'
import { firstGeneration, fittest, merged } from '../population'

/** The migration of Simon, Omran and Clerc's LBBO, without that method's local searches and restarts. */
export const linearizedBiogeography = defineOptimizer({
  name: 'lbbo',
  title: 'Linearized BBO',
  summary: 'Biogeography: poor solutions migrate, as whole vectors, towards donors drawn from the good ones',
  settings: {
    N: populationSize(2, 50),
    donors: wholeNumber('Donors', 'The most that one migration draws', 1, 20, 2),
    mutationRate: fraction('Mutation rate', 'The chance that a coordinate is drawn anew', 0.01),
    elites: wholeNumber('Elites', 'The best members, which replace the worst of the next generation', 0, MAX_POPULATION, 2),
  },
  fault: elitesFault,
  generationSize: ({ N }) => N,

  *search(context, { N, donors, mutationRate, elites }): Search {
    const { random } = context
    const emigration = Array.from({ length: N }, (_, rank) => (N - rank) / (N + 1))
    const wheel = new Roulette(emigration)

    for (let population = yield* firstGeneration(context, N); ;) {
      const sorted = fittest(population, N)
      const points = sorted.points.map((point, rank) => {
        const migrant = point.slice()
        const migrations = random.uniform() < 1 - emigration[rank] ? 1 + random.integer(donors) : 0
        for (let k = 0; k < migrations; k++) {
          const donor = wheel.draw(random)
          migrate(migrant, sorted.points[donor], emigration[donor])
        }
        for (let i = 0; i < migrant.length; i++) if (random.uniform() < mutationRate) migrant[i] = random.uniform()
        return migrant
      })
      population = merged(fittest({ points, costs: yield points }, N - elites), fittest(sorted, elites))
      context.endGeneration(population.points, population.costs)
    }
  },
})

export function migrate(migrant: Point, donor: Point, emigrationRate: number): void {
  for (let i = 0; i < migrant.length; i++) migrant[i] += emigrationRate * (donor[i] - migrant[i])
}
