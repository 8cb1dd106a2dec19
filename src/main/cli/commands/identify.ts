import path from 'node:path'
import { InvalidArgumentError, Option, type Command } from 'commander'
import { formatCount, formatNumber, formatSeconds, formatShort, parseTypedNumber } from '../../../shared/format'
import { dynamicsText, gainText, MODEL_TITLES } from '../../../shared/identification/fitting/models'
import type { ColumnUsed, Identification } from '../../../shared/identification/identify'
import { DECIMAL_MARKS, MAX_LOG_BYTES, SECONDS_PER, type IdentifyOptions } from '../../../shared/identification/options'
import { readUserFile } from '../../user-files'
import { reportError } from '../exit'
import { formatTable, printable, printResult } from '../output'

export function addIdentifyCommand(program: Command): void {
  program
    .command('identify')
    .description('fit plant models to a logged step test')
    .argument('<file>', `a CSV, TSV, text or xlsx file of up to ${MAX_LOG_BYTES / 1e6} MB`)
    .option('--time <column>', 'the time column: its name, or its number from 1')
    .option('--input <column>', "the plant's input, which is the controller's output")
    .option('--output <column>', "the plant's measured output")
    .option('--sample-time <seconds>', 'the time between rows, in place of a time column', positiveNumber)
    .addOption(
      new Option('--time-unit <unit>', "the time column's unit, if its header gives none").choices(Object.keys(SECONDS_PER)),
    )
    .option('--from <seconds>', 'leave out what comes before this time', anyNumber)
    .option('--to <seconds>', 'leave out what comes after this time', anyNumber)
    .option('--initial-input <value>', 'the input before the first row, for a log that starts at the step', anyNumber)
    .option('--sheet <sheet>', "a workbook's sheet: its name, or its number from 1")
    .addOption(
      new Option('--decimal <mark>', 'the decimal mark, where a number such as 1,234 leaves it open').choices(DECIMAL_MARKS),
    )
    .action((file: string, options: IdentifyOptions, command: Command) =>
      identifyFile(command, file, options).catch((error: unknown) => reportError(error, file)),
    )
}

async function identifyFile(command: Command, file: string, options: IdentifyOptions): Promise<void> {
  const bytes = await readUserFile(file, MAX_LOG_BYTES)
  const { identify } = await import('../../../shared/identification/identify')
  const result = identify(bytes, options, { fileName: path.basename(file) })
  printResult(command, result, () => identificationText(result))
}

function anyNumber(text: string): number {
  const value = parseTypedNumber(text)
  if (typeof value === 'number') return value
  throw new InvalidArgumentError(`It ${value.error}.`)
}

function positiveNumber(text: string): number {
  const value = anyNumber(text)
  if (value > 0) return value
  throw new InvalidArgumentError('It must be above 0.')
}

function identificationText({ models, columns, sheet, samples, window, warnings, notes }: Identification): string {
  const title = ({ column, name }: ColumnUsed): string => `column ${column}${name ? ` "${name}"` : ''}`
  const source = `Input ${title(columns.input)}, output ${title(columns.output)}${sheet ? `, on the sheet "${sheet}"` : ''}`
  const rows = models.map((model) => [
    `${MODEL_TITLES[model.kind]} (${model.kind})`,
    gainText(model),
    dynamicsText(model),
    formatSeconds(model.parameters.delay),
    formatNumber(model.rms),
    `${model.fitPercent.toFixed(1)} %`,
  ])
  return [
    printable(source),
    `${formatCount(samples)} samples from ${formatShort(window[0])} s to ${formatShort(window[1])} s`,
    '',
    formatTable(['Model, best first', 'Gain', 'Lags', 'Dead time', 'rms', 'Fit'], rows),
    '',
    `For a design file: "plant": ${JSON.stringify(models[0].plant)}`,
    ...warnings.map((warning) => printable(`Warning: ${warning}`)),
    ...notes.map((note) => printable(`Note: ${note}`)),
  ].join('\n')
}
