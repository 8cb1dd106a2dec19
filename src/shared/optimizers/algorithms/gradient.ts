import { positiveNumber, wholeNumber } from '../declare'
import { defineOptimizer } from '../optimizer'
import { gradientStep } from '../parts/gradient'
import { multistart } from '../parts/multistart'

export const multistartGradient = defineOptimizer({
  name: 'gradient',
  title: 'Multistart gradient',
  summary: 'Walks a fixed distance down the measured slope, and starts again from a random point',
  settings: {
    step: positiveNumber('Step', 'The distance of each move, as a share of the ranges', 1, 0.02),
    steps: wholeNumber('Steps per start', 'Each costs dimension + 1 evaluations', 1, 1_000_000, (dimension) =>
      Math.ceil(20 * Math.sqrt(dimension)),
    ),
  },

  search: (context, { step, steps }) =>
    multistart(context, true, function* (start) {
      for (let k = 0, walker = start; k < steps; k++) {
        const next = yield* gradientStep(walker, step)
        walker = next ?? walker
        context.endGeneration([walker.point], [walker.cost], step)
        if (!next) return
      }
    }),
})
