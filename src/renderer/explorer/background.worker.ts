import { expose } from 'comlink'
import { sliceOf, type Slice, type SliceRequest } from '../../shared/functions/slice'
import { buildFunction, type FunctionSource } from '../../shared/functions/test-function'
import { compareOptimizers } from '../../shared/study/comparison'

const BACKGROUND = {
  slice: (source: FunctionSource, request: SliceRequest): Slice => sliceOf(buildFunction(source), request),
  compareOptimizers,
}

export type Background = typeof BACKGROUND

expose(BACKGROUND)
