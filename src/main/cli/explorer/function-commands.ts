import type { Command } from 'commander'
import { dimensionsText, FUNCTIONS } from '../../../shared/functions/catalogue'
import { functionSpecSchema } from '../../../shared/functions/spec'
import { buildFunction } from '../../../shared/functions/test-function'
import { InputError } from '../../../shared/input-error'
import { parseInput } from '../../../shared/schema'
import { sourceOf } from '../../cec-folder'
import { formatTable, printResult } from '../output'
import { variationGiven, type FunctionOptions } from './function-options'

export function listFunctions(command: Command): void {
  const json = FUNCTIONS.map(({ name, title, family, formula, minima, tests, bounds, dimensions }) => ({
    name,
    title,
    family,
    formula,
    minima,
    tests,
    bounds,
    minDimension: 'min' in dimensions ? dimensions.min : dimensions[0],
    dimensions: 'min' in dimensions ? null : dimensions,
  }))
  printResult(command, json, () =>
    formatTable(
      ['Name', 'Dimensions', 'Bounds', 'Minima', 'What it tests'],
      FUNCTIONS.map((entry) => [entry.name, dimensionsText(entry), `±${entry.bounds[1]}`, entry.minima, entry.tests]),
    ),
  )
}

export async function printValue(
  name: string,
  options: FunctionOptions & { at: number[]; elapsed: number },
  command: Command,
): Promise<void> {
  const { at, elapsed, cecData } = options
  if (elapsed < 0 || elapsed > 1) throw InputError.at('--elapsed', 'must lie between 0 and 1')
  const spec = parseInput(functionSpecSchema, { name, dimension: at.length, ...variationGiven(options) })
  const target = buildFunction(await sourceOf(spec, cecData))
  const value = target.cost(Float64Array.from(at), elapsed)
  printResult(command, value, () => String(value))
  const { cecOrigin } = target.info
  if (cecOrigin === 'generated') console.error('gainsmith: this is a generated instance; give --cec-data for the official one')
  if (cecOrigin === 'unofficial') console.error("gainsmith: this is unofficial data: the files differ from the organisers'")
}
