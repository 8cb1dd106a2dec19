import { assess } from '../design/assess'
import { controllerSchema, parseDesign } from '../design/design'
import { InputError, isRecord } from '../input-error'
import { parseInput } from '../schema'
import { withListsAsArithmetic } from '../plants/expression/notation'

/**
 * Version 0.1.0 read `[2]/[10,1]` as arithmetic, where it is now two lists of coefficients. A stored result that was
 * judged on that reading gets its plant in round brackets, so that the plant on show is the one that its figures belong to.
 */
export function withPlantAsJudged<Stored>(design: Stored, result: unknown): Stored {
  if (!isRecord(design) || typeof design.plant !== 'string' || !isRecord(result) || !isRecord(result.figures)) return design
  const earlier = { ...design, plant: withListsAsArithmetic(design.plant) }
  if (earlier.plant === design.plant) return design
  try {
    const { figures } = assess(parseDesign(earlier), parseInput(controllerSchema, result.controller))
    const stated = result.figures
    const agree = (['maxPoleReal', 'ms', 'uMax'] as const).every(
      (key) => Object.is(stated[key], figures[key]) || Math.abs(Number(stated[key]) / figures[key] - 1) < 1e-6,
    )
    return agree ? earlier : design
  } catch (error) {
    if (error instanceof InputError) return design
    throw error
  }
}
