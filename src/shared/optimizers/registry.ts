import { InputError, unknownName } from '../input-error'
import { simulatedAnnealing } from './algorithms/annealing'
import { antColony } from './algorithms/ant-colony'
import { automatic } from './algorithms/auto'
import { batAlgorithm } from './algorithms/bat'
import { covarianceMatrixAdaptation } from './algorithms/cma-es'
import { cuckooSearch } from './algorithms/cuckoo'
import { differentialEvolution } from './algorithms/de'
import { fireflyAlgorithm } from './algorithms/firefly'
import { fireworksAlgorithm } from './algorithms/fireworks'
import { geneticAlgorithm } from './algorithms/ga'
import { binaryGeneticAlgorithm } from './algorithms/ga-binary'
import { nBestGeneticAlgorithm } from './algorithms/ga-nbest'
import { multistartGradient } from './algorithms/gradient'
import { hitAndRun } from './algorithms/hit-and-run'
import { hookeJeeves } from './algorithms/hooke-jeeves'
import { lShade } from './algorithms/l-shade'
import { linearizedBiogeography } from './algorithms/lbbo'
import { memeticAlgorithm } from './algorithms/memetic'
import { meanVarianceMapping } from './algorithms/mvmo'
import { nelderMead } from './algorithms/nelder-mead'
import { onePlusOne } from './algorithms/one-plus-one'
import { particleSwarm } from './algorithms/pso'
import { randomSearch } from './algorithms/random'
import { teachingLearning } from './algorithms/tlbo'
import { trustRegion } from './algorithms/trust-region'
import type { Optimizer } from './optimizer'

export const OPTIMIZERS: readonly Optimizer[] = [
  automatic,
  differentialEvolution,
  lShade,
  covarianceMatrixAdaptation,
  geneticAlgorithm,
  binaryGeneticAlgorithm,
  nBestGeneticAlgorithm,
  memeticAlgorithm,
  particleSwarm,
  fireflyAlgorithm,
  meanVarianceMapping,
  linearizedBiogeography,
  fireworksAlgorithm,
  cuckooSearch,
  batAlgorithm,
  teachingLearning,
  antColony,
  simulatedAnnealing,
  hitAndRun,
  nelderMead,
  hookeJeeves,
  trustRegion,
  onePlusOne,
  multistartGradient,
  randomSearch,
]
export const DEFAULT_OPTIMIZER = 'auto'

export function findOptimizer(name: string): Optimizer | undefined {
  return OPTIMIZERS.find((optimizer) => optimizer.name === name)
}

export function unknownOptimizer(name: string): string {
  return unknownName(
    'optimizer',
    name,
    OPTIMIZERS.map((optimizer) => optimizer.name),
  )
}

export function optimizerNamed(name: string): Optimizer {
  const optimizer = findOptimizer(name)
  if (!optimizer) throw InputError.at('optimizer.name', unknownOptimizer(name))
  return optimizer
}
