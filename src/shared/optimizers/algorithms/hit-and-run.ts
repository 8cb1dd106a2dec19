import type { Random } from '../../numeric/random'
import { defineOptimizer, type Point, type Search } from '../optimizer'
import { evaluated, startingPoint } from '../population'

/** Improving hit-and-run (Zabinsky and others, 1993). */
export const hitAndRun = defineOptimizer({
  name: 'hit-and-run',
  title: 'Hit-and-run',
  summary: 'Draws a point on a random line through the best one, and keeps it if it is better',
  settings: {
    directions: {
      kind: 'choice',
      label: 'Directions',
      help: 'Lines in any direction, or along the axes',
      choices: ['any', 'axes'],
      default: 'any',
    },
  },
  generationSize: () => 1,

  *search(context, { directions }): Search {
    const { dimension, random } = context
    for (let best = yield* startingPoint(context); ;) {
      const axis = directions === 'axes' ? random.integer(dimension) : undefined
      const direction = best.point.map((_, i) => (axis === undefined ? random.normal() : Number(i === axis)))
      const trial = yield* evaluated(pointOnChord(best.point, direction, random))
      if (trial.cost < best.cost) best = trial
      context.endGeneration([best.point], [best.cost])
    }
  },
})

/** Uniform on the part of the line that lies within the box. */
export function pointOnChord(through: Point, direction: Float64Array, random: Random): Point {
  let from = -Infinity
  let to = Infinity
  for (let i = 0; i < through.length; i++) {
    if (direction[i] === 0) continue
    const [atLower, atUpper] = [-through[i] / direction[i], (1 - through[i]) / direction[i]]
    from = Math.max(from, Math.min(atLower, atUpper))
    to = Math.min(to, Math.max(atLower, atUpper))
  }
  const distance = from + random.uniform() * (to - from)
  return through.map((x, i) => x + distance * direction[i])
}
