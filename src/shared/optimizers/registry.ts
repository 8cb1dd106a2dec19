import { InputError, unknownName } from '../input-error'
import { differentialEvolution } from './de'
import type { Optimizer } from './optimizer'

export const OPTIMIZERS: readonly Optimizer[] = [differentialEvolution]
export const DEFAULT_OPTIMIZER = 'de'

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
