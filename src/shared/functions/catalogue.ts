import { CEC_FUNCTIONS } from './cec2015/suite'
import { CLASSIC_FUNCTIONS } from './classics'
import type { FunctionDefinition } from './definition'
import { LAB_FUNCTIONS } from './lab'
import { TUTORIAL_FUNCTIONS } from './tutorial'

export const FUNCTIONS: readonly FunctionDefinition[] = [
  ...TUTORIAL_FUNCTIONS,
  ...LAB_FUNCTIONS,
  ...CLASSIC_FUNCTIONS,
  ...CEC_FUNCTIONS,
]

export function findFunction(name: string): FunctionDefinition | undefined {
  return FUNCTIONS.find((definition) => definition.name === name)
}

/** The function's number in CEC2015, if it has one. */
export function cecNumberOf(name: string): number | undefined {
  const shape = findFunction(name)?.shape
  return shape && 'cec' in shape ? shape.cec : undefined
}

export function defaultDimension({ family, dimensions }: FunctionDefinition): number {
  return 'min' in dimensions ? (family === 'Lab' ? 2 : 8) : dimensions[0]
}

export function dimensionsText({ dimensions }: FunctionDefinition): string {
  return 'min' in dimensions ? `${dimensions.min} or more` : dimensions.join(' or ')
}

export function hasDimension({ dimensions }: FunctionDefinition, dimension: number): boolean {
  return 'min' in dimensions ? dimension >= dimensions.min : dimensions.includes(dimension)
}
