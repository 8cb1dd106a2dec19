import { zeroVectors } from '../../numeric/vectors'
import { onlyWhen, populationSize, positiveNumber, realNumber, wholeNumber } from '../declare'
import { defineOptimizer, type Search } from '../optimizer'
import { indexOfBest } from '../parts/ranking'
import { firstGeneration } from '../population'

/** The two forms are the same swarm at these values (Clerc and Kennedy). */
const PULL = { inertia: 1.49618, constriction: 2.05 }
const pull = { kind: 'number', min: 0, max: 10, absent: 'standard' } as const

export const particleSwarm = defineOptimizer({
  name: 'pso',
  title: 'Particle swarm',
  summary: "Each particle is drawn to its own best point and to its neighbourhood's",
  settings: {
    N: populationSize(2, 40),
    neighbourhood: {
      kind: 'choice',
      label: 'Neighbourhood',
      help: 'The whole swarm converges sooner; a ring explores longer',
      choices: ['gbest', 'ring'],
      default: 'gbest',
    },
    neighbours: onlyWhen('neighbourhood', ['ring'], wholeNumber('Neighbours', 'On each side of a particle', 1, 100, 1)),
    update: {
      kind: 'choice',
      label: 'Bests updated',
      help: 'After the whole swarm has moved, or after each particle, which passes news on sooner',
      choices: ['swarm', 'particle'],
      default: 'swarm',
    },
    damping: {
      kind: 'choice',
      label: 'Damping',
      help: 'Inertia scales the old velocity, constriction the whole new one',
      choices: ['inertia', 'constriction'],
      default: 'inertia',
    },
    w: onlyWhen(
      'damping',
      ['inertia'],
      realNumber('Inertia w', 'The share of its velocity that a particle keeps', 0, 1.2, 0.7298),
    ),
    c1: { ...pull, label: 'Own pull c1', help: 'Towards its own best; the standard is 1.496, or 2.05 with constriction' },
    c2: { ...pull, label: 'Social pull c2', help: "Towards its neighbourhood's best; the standard is the same" },
    velocityLimit: positiveNumber('Velocity limit', 'The largest move, as a share of each range', 1, 0.2),
  },
  presets: [{ name: 'original', title: 'Undamped (1995)', settings: { w: 1, c1: 2, c2: 2 } }],
  fault: ({ damping, c1 = PULL[damping], c2 = PULL[damping] }) =>
    damping === 'constriction' && c1 + c2 <= 4 ? { key: 'c2', message: 'c1 + c2 must be above 4 with constriction' } : undefined,
  generationSize: ({ N }) => N,

  *search(
    context,
    { N, neighbourhood, neighbours, update, damping, w, c1 = PULL[damping], c2 = PULL[damping], velocityLimit },
  ): Search {
    const { dimension, random } = context
    const [inertia, scale] = damping === 'inertia' ? [w, 1] : [1, constriction(c1 + c2)]
    const { points, costs } = yield* firstGeneration(context, N)
    const bests = { points: points.map((point) => point.slice()), costs: costs.slice() }
    const velocities = zeroVectors(N, dimension)

    const move = (n: number, leader: number): void => {
      const [point, own, velocity] = [points[n], bests.points[n], velocities[n]]
      const social = bests.points[neighbourhood === 'gbest' ? leader : ringLeader(bests.costs, n, neighbours)]
      for (let i = 0; i < dimension; i++) {
        const pulled = c1 * random.uniform() * (own[i] - point[i]) + c2 * random.uniform() * (social[i] - point[i])
        velocity[i] = Math.min(velocityLimit, Math.max(-velocityLimit, scale * (inertia * velocity[i] + pulled)))
        const moved = point[i] + velocity[i]
        point[i] = Math.min(1, Math.max(0, moved))
        // Bouncing back keeps the swarm from settling on a wall that it has merely hit.
        if (point[i] !== moved) velocity[i] *= -0.5
      }
    }

    const together = update === 'swarm' ? N : 1
    for (;;) {
      const movedCosts: number[] = []
      for (let leader = indexOfBest(bests.costs); movedCosts.length < N;) {
        const first = movedCosts.length
        for (let n = first; n < first + together; n++) move(n, leader)
        for (const cost of yield points.slice(first, first + together)) {
          const n = movedCosts.push(cost) - 1
          if (!(cost < bests.costs[n])) continue
          bests.points[n].set(points[n])
          bests.costs[n] = cost
          if (cost < bests.costs[leader]) leader = n
        }
      }
      context.endGeneration(points, movedCosts)
    }
  },
})

/** Clerc's χ for φ = c1 + c2 > 4. */
export function constriction(phi: number): number {
  return 2 / (phi - 2 + Math.sqrt(phi * phi - 4 * phi))
}

export function ringLeader(costs: readonly number[], n: number, neighbours: number): number {
  const reach = Math.min(neighbours, costs.length)
  let leader = n
  for (let offset = -reach; offset <= reach; offset++) {
    const other = (n + offset + costs.length) % costs.length
    if (costs[other] < costs[leader]) leader = other
  }
  return leader
}
