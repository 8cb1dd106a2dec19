import { functionSpecSchema } from '../../src/shared/functions/spec'
import { buildFunction } from '../../src/shared/functions/test-function'
import { parseInput } from '../../src/shared/schema'

export const build = (spec: object) => buildFunction({ spec: parseInput(functionSpecSchema, spec) })

export const valueAt = (spec: object, x: number[], elapsed = 0) =>
  build({ dimension: x.length, ...spec }).cost(Float64Array.from(x), elapsed)
