import path from 'node:path'
import { InvalidArgumentError, Option, type Command } from 'commander'
import type { Design } from '../../../shared/design/design'
import { FREQUENCY_UNITS, RESPONSE_FORM_NAMES, type FrequencyOptions } from '../../../shared/identification/frequency/options'
import { findingLines, MODEL_HEADINGS, modelCells, sourceLines } from '../../../shared/identification/log-text'
import { DECIMAL_MARKS, MAX_LOG_BYTES, refusal, SECONDS_PER, type IdentifyOptions } from '../../../shared/identification/options'
import type { Log } from '../../../shared/identification/reading/log'
import type { Identification } from '../../../shared/identification/result'
import { readUserFile, writeUserFile } from '../../user-files'
import { typedNumber } from '../arguments'
import { reportError } from '../exit'
import { formatTable, printable, printResult } from '../output'

interface Options extends IdentifyOptions, FrequencyOptions {
  check?: string
  out?: string
  target?: string
  targetSampleTime?: number
}

const LOG_ONLY = [
  'time',
  'input',
  'setpoint',
  'stepSize',
  'stepTime',
  'sampleTime',
  'timeUnit',
  'from',
  'to',
  'initialInput',
  'check',
] as const
const RESPONSE_ONLY = ['frequency', 'frequencyUnit', 'responseForm', 'phaseLag', 'order', 'bandFrom', 'bandTo'] as const

export function addIdentifyCommand(program: Command): void {
  program
    .command('identify')
    .description('fit plant models to a step test, a closed-loop log or a frequency response')
    .argument('<file>', `a CSV, TSV, text or xlsx file of up to ${MAX_LOG_BYTES / 1e6} MB`)
    .option('--time <column>', 'the time column: its name, or its number from 1')
    .option('--input <column>', "the plant's input, which is the controller's output")
    .option('--output <column>', "the plant's measured output")
    .option('--setpoint <column>', 'the setpoint of a log taken in closed loop')
    .option('--step-size <value>', "for a log of the output alone: the size of the input's step", typedNumber)
    .option('--step-time <seconds>', 'and its time', typedNumber)
    .option('--sample-time <seconds>', 'the time between rows, in place of a time column', positiveNumber)
    .addOption(
      new Option('--time-unit <unit>', "the time column's unit, if its header gives none").choices(Object.keys(SECONDS_PER)),
    )
    .option('--from <seconds>', 'leave out what comes before this time', typedNumber)
    .option('--to <seconds>', 'leave out what comes after this time', typedNumber)
    .option('--initial-input <value>', 'the input before the first row, for a log that starts at the step', typedNumber)
    .option('--sheet <sheet>', "a workbook's sheet: its name, or its number from 1")
    .addOption(
      new Option('--decimal <mark>', 'the decimal mark, where a number such as 1,234 leaves it open').choices(DECIMAL_MARKS),
    )
    .option('--check <file>', 'a second log of the same plant, to try the models on')
    .option('--frequency <column>', "a frequency response's column of frequencies")
    .addOption(new Option('--frequency-unit <unit>', 'its unit, if its header gives none').choices(FREQUENCY_UNITS))
    .addOption(new Option('--response-form <form>', "what the response's two columns hold").choices(RESPONSE_FORM_NAMES))
    .option('--phase-lag', 'the phase column counts a lag as positive')
    .option('--order <poles>', 'the order of the model to fit to a frequency response', typedNumber)
    .option('--band-from <frequency>', "leave out what lies below this, in the frequency column's unit", typedNumber)
    .option('--band-to <frequency>', 'leave out what lies above this', typedNumber)
    .option('--target <name>', "the controller that the result's design is for; `gainsmith targets` lists them")
    .option('--target-sample-time <seconds>', "that controller's sample time", positiveNumber)
    .option('--out <file>', "also write the result's design as a file for `tune`; an existing file is replaced")
    .action((file: string, options: Options, command: Command) =>
      identifyFile(command, file, options).catch((error: unknown) => reportError(error, file)),
    )
}

async function readLogFile(file: string): Promise<Log> {
  const bytes = await readUserFile(file, MAX_LOG_BYTES)
  const { readLog } = await import('../../../shared/identification/reading/log')
  return readLog(bytes)
}

async function identifyFile(command: Command, file: string, options: Options): Promise<void> {
  const log = await readLogFile(file)
  const [ofLog, ofResponse] = [LOG_ONLY, RESPONSE_ONLY].map((keys) => keys.find((key) => options[key] !== undefined))
  if (ofLog && ofResponse)
    throw refusal(`${flagOf(ofLog)} is for a time log and ${flagOf(ofResponse)} for a frequency response; give one of them`)
  const { findResponse, identifyResponse } = await import('../../../shared/identification/frequency/identify-response')
  // Whoever names a time or an input says that the table is a time log, whatever its headings are.
  const isLog = [options.time, options.sampleTime, options.input, options.stepSize].some((option) => option !== undefined)
  if (ofLog && !isLog && findResponse(log, options))
    throw refusal(`${flagOf(ofLog)} is for a time log, and this is a frequency response`)
  const response = isLog ? undefined : identifyResponse(log, options, path.basename(file))
  if (response) {
    const { responseLines } = await import('../../../shared/identification/frequency/response-text')
    const result = { ...response, design: await withTarget(response.design, options) }
    printResult(command, result, () => responseLines(response).map(printable).join('\n'))
    return saveDesign(result.design, options)
  }
  if (ofResponse)
    throw refusal(`${flagOf(ofResponse)} is for a frequency response; if this is one, name its frequencies with --frequency`)

  const { identifyLog } = await import('../../../shared/identification/identify')
  const { result, check } = identifyLog(log, options, path.basename(file))
  result.design &&= await withTarget(result.design, options)
  if (options.check !== undefined) {
    try {
      result.check = check(await readLogFile(options.check))
    } catch (error) {
      return reportError(error, options.check)
    }
    if (!result.check.agrees) result.warnings.push(result.check.message)
  }
  printResult(command, result, () => identificationText(result))
  await saveDesign(result.design, options)
}

async function saveDesign(design: Design | null, { out }: Options): Promise<void> {
  if (out === undefined) return
  if (!design) throw refusal('this fit gives no design to write')
  const { writeDesignFile } = await import('../../../shared/design/design-file')
  await writeUserFile(out, writeDesignFile(design), '--out')
}

function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`
}

async function withTarget(design: Design, { target: name, targetSampleTime: sampleTime }: Options): Promise<Design> {
  if (name === undefined && sampleTime !== undefined) throw refusal('--target-sample-time needs a --target')
  if (name === undefined) return design
  const [{ parseDesign }, { suggestDesign }] = await Promise.all([
    import('../../../shared/design/design'),
    import('../../../shared/design/offer'),
  ])
  const { plant, alternatives, units, operatingPoint, evidence, controller } = design
  return suggestDesign(
    parseDesign({ plant, alternatives, units, operatingPoint, evidence, controller, target: { name, sampleTime } }),
  )
}

function positiveNumber(text: string): number {
  const value = typedNumber(text)
  if (value > 0) return value
  throw new InvalidArgumentError('It must be above 0.')
}

function identificationText(result: Identification): string {
  const table = formatTable(MODEL_HEADINGS, result.models.map(modelCells))
  return [...sourceLines(result).map(printable), '', table, '', ...findingLines(result).map(printable)].join('\n')
}
