import { defineOptimizer, type Search } from '../optimizer'
import { CONSTANT_STEP, plannedGenerations, reverseSigmoid, SIGMOID_SETTINGS } from '../parts/step-schedule'
import { evaluated, startingPoint } from '../population'

export const onePlusOne = defineOptimizer({
  name: 'one-plus-one',
  title: '1+1 search',
  summary: 'Takes a normal step from the best point, and keeps it only if it is better',
  settings: {
    stepRule: {
      kind: 'choice',
      label: 'Mutation step',
      help: 'Falling along a sigmoid, or constant',
      choices: ['sigmoid', 'constant'],
      default: 'sigmoid',
    },
    ...SIGMOID_SETTINGS,
    step: CONSTANT_STEP,
  },
  generationSize: () => 1,

  *search(context, settings): Search {
    const generations = plannedGenerations(context, 1)
    const stepAfter = (generation: number): number =>
      settings.stepRule === 'sigmoid' ? reverseSigmoid(generation, generations, settings) : settings.step
    let step = stepAfter(1)
    let best = yield* startingPoint(context, step)
    for (let generation = 2; ; generation++) {
      const trial = yield* evaluated(best.point.map((coordinate) => coordinate + step * context.random.normal()))
      if (trial.cost < best.cost) best = trial
      step = stepAfter(generation)
      context.endGeneration([best.point], [best.cost], step)
    }
  },
})
