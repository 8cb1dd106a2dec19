import type { Command } from 'commander'
import { formatCount, formatNumber } from '../../../shared/format'
import { errorOfValue, valueOfCost } from '../../../shared/functions/scale'
import { buildFunction, type FunctionInfo } from '../../../shared/functions/test-function'
import { InputError } from '../../../shared/input-error'
import type { HistoryRow } from '../../../shared/optimizers/history'
import { optimizerLabel } from '../../../shared/study/contenders'
import { liveRun } from '../../../shared/study/live-run'
import { RUN_PRESETS } from '../../../shared/study/presets'
import { parseRunSpec } from '../../../shared/study/spec'
import { sourceOf } from '../../cec-folder'
import { formatTable, printable, printResult } from '../output'
import { given } from './function-options'
import { functionsOf, optimizerOf, presetNamed, type StudyOptions } from './study-options'

const SHOWN_ROWS = 20

/** About evenly spaced in generations, with the first and the last. */
function shownRows(history: HistoryRow[]): HistoryRow[] {
  const last = history.at(-1)?.generation ?? 0
  const slot = (row: HistoryRow): number => Math.floor((SHOWN_ROWS * row.generation) / last)
  return history.filter((row, n) => n === 0 || n === history.length - 1 || slot(row) > slot(history[n - 1]))
}

function historyText(info: FunctionInfo, history: HistoryRow[]): string {
  const columns: [string, (row: HistoryRow) => number | undefined][] = [
    ['Best so far', (row) => valueOfCost(info, row.bestSoFar)],
    ['Median', (row) => valueOfCost(info, row.median)],
    ['Diversity', (row) => row.diversity],
    ['Step', (row) => row.step],
    ['Mean of x1', (row) => row.mapping?.[0].mean],
    ['Shape', (row) => row.mapping?.[0].shape],
    ['d-factor', (row) => row.mapping?.[0].dFactor],
  ]
  const used = columns.filter(([, read]) => history.some((row) => read(row) !== undefined))
  return formatTable(
    ['Generation', 'Evaluations', ...used.map(([title]) => title)],
    shownRows(history).map((row) => [
      formatCount(row.generation),
      formatCount(row.evaluations),
      ...used.map(([, read]) => read(row)).map((value) => (value === undefined ? '' : formatNumber(value))),
    ]),
  )
}

/** Single runs with their histories, as the explorer draws them. Nothing is saved. */
export async function printRuns(options: StudyOptions, command: Command): Promise<void> {
  const preset = options.preset === undefined ? undefined : presetNamed(RUN_PRESETS, options.preset)
  const functions = await functionsOf(options, preset ? [preset.function] : [])
  const optimizers: { label?: string }[] | undefined = options.optimizer?.map(optimizerOf) ?? preset?.optimizers
  if (functions.length !== 1) throw InputError.at('', 'give one function, by --function, --expression, --design or --preset')
  if (!optimizers) throw InputError.at('', 'give --optimizer or --preset')
  const terms = given({ budget: options.budget, seed: options.seed })
  const specs = optimizers.map(({ label: _label, ...optimizer }) =>
    parseRunSpec({ function: functions[0], optimizer: { ...optimizer, ...terms } }),
  )
  const source = await sourceOf(specs[0].function, options.cecData)
  const { info } = buildFunction(source)
  const runs = specs.map(({ optimizer }, n) => {
    const { frames: _frames, tried: _tried, ...outcome } = liveRun(source, optimizer)
    const error = info.optimum === undefined ? null : errorOfValue(info, outcome.value, info.optimum)
    return { label: optimizers[n].label ?? optimizerLabel(optimizer), settings: optimizer, error, ...outcome }
  })
  printResult(command, { function: info.name, functionLabel: info.label, runs }, () =>
    runs
      .map(({ label, value, error, history }) => {
        const result = `value ${formatNumber(value, 7)}${error === null ? '' : `, error ${formatNumber(error)}`}`
        return `${printable(`${label} on ${info.label}`)}: ${result}\n\n${historyText(info, history)}`
      })
      .join('\n\n'),
  )
}
