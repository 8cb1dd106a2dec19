import { quoted, refusal, type Selector } from '../../options'
import { titleOf, type Column } from '../../reading/column'
import type { Table } from '../../reading/table'
import { listed, selectColumn } from '../../signals/columns'
import { RESPONSE_FORM_NAMES, type FrequencyOptions, type FrequencyUnit, type ResponseForm } from '../options'

/** The two columns of one response, and what they may hold as far as their headings tell. */
export interface ResponseColumns {
  first: Column
  second: Column
  forms: ResponseForm[]
  /** The heading calls the phase a lag. */
  isLag: boolean
  /** The input's amplitude, if `first` is the output's and not yet a gain. */
  excitation?: Column
  /** Another level in dB, without a phase. An analyser may or may not have taken it off `first` already. */
  reference?: Column
}

export interface ResponseLayout {
  frequency: Column
  /** Unless the heading leaves it open. */
  unit?: FrequencyUnit
  responses: ResponseColumns[]
  coherence?: Column
}

/** Name and unit in small letters, with spaces between and around the words. */
function wordsOf({ name, unit = '' }: Column): string {
  const parted = `${name} ${unit}`
    .replace(/dB/g, ' db ')
    .replace('V/V', ' ratio ')
    .replace(/(?<=\p{Ll})(?=\p{Lu}\p{Ll})/gu, ' ')
  return ` ${(parted.toLowerCase().match(/\p{L}+|[°|∠]/gu) ?? []).join(' ')} `
}

const says = (column: Column, words: string): boolean => new RegExp(` (${words}) `, 'u').test(wordsOf(column))

const ANGULAR = 'omega|ω|w|angular|kreisfrequenz|pulsation'
const FREQUENCY = `f|fre[qck]\\S*|fréq\\S*|частота|频率|周波数|[kmg]?hz|hertz|rad s|rad sec|${ANGULAR}`
const DECIBELS = 'db|decibels?'
const RATIO = 'abs|ratio|lin|linear'
const GAIN = `gain|mag\\S*|amp|ampl\\S*|modul\\S*|betrag|verstärkung|ganancia|ar|\\||${DECIBELS}|${RATIO}`
const DEGREES = 'deg|degs|degrees?|grad|°|º'
const RADIANS = 'rad|rads|radians?'
const PHASE = `phase\\S*|pha|phs|ph|phi|φ|fase|angle|ang|arg|winkel|∠|${DEGREES}|${RADIANS}`
const REAL = 're|real\\S*|réel\\S*'
const IMAGINARY = 'im|imag\\S*'
const INPUT = 'in|input|vin|uin'
const OUTPUT = 'out|output|vout|uout'

export const isInDecibels = (column: Column): boolean => says(column, DECIBELS)
export const isLoss = (column: Column): boolean => says(column, 'atten\\S*|loss|dämpfung')

const UNIT_PATTERNS: [FrequencyUnit, RegExp][] = [
  ['rad/min', /rad.{0,5}min/i],
  ['rad/h', /rad.{0,5}[/_ ]h/i],
  ['rad/s', /(?<![a-z])rad/i],
  ['kHz', /khz/i],
  ['mHz', /(?<![a-zA-Z])mHz/],
  ['MHz', /mhz/i],
  ['GHz', /ghz/i],
  ['Hz', /hz|hertz/i],
  ['rpm', /rpm|cpm/i],
]

function statedUnit(column: Column): FrequencyUnit | undefined {
  const heading = `${column.name} ${column.unit ?? ''}`
  const stated = UNIT_PATTERNS.find(([, pattern]) => pattern.test(heading))?.[0]
  const isAngular = says(column, ANGULAR)
  if (!stated && /1 ?\/ ?min|min\^?[-⁻]/i.test(heading)) return isAngular ? 'rad/min' : 'rpm'
  if (!stated && isAngular && /1 ?\/ ?h/i.test(heading)) return 'rad/h'
  // "Freq." is LTspice's heading, and always in Hz.
  return stated ?? (isAngular ? 'rad/s' : column.name === 'Freq.' ? 'Hz' : undefined)
}

/** A drive's frequency in a time log holds its value from row to row; a sweep does not. */
function isSwept({ values }: Column): boolean {
  const known = values.filter((value) => value > 0)
  return known.length >= values.length / 2 && known.filter((value, i) => value !== known[i - 1]).length > 0.3 * known.length
}

/** Evenly spaced on a log scale, over a decade or more: no clock runs like that. */
function isLogSpaced({ values }: Column): boolean {
  const whole = Math.log(values[values.length - 1] / values[0])
  const stride = whole / (values.length - 1)
  const isInPlace = (value: number, i: number): boolean =>
    Math.abs(Math.log(value / values[0]) - i * stride) < 0.04 * Math.abs(whole)
  return values.length >= 8 && Math.abs(whole) > Math.log(30) && values.every(isInPlace)
}

function polarForms(gain: Column, phase: Column): ResponseForm[] {
  const isDecibels = isInDecibels(gain) || gain.values.some((value) => value < 0)
  const gains = isDecibels ? ['db'] : says(gain, RATIO) ? ['ratio'] : ['ratio', 'db']
  const phases = says(phase, DEGREES) ? ['deg'] : says(phase, RADIANS) ? ['rad'] : ['deg', 'rad']
  return RESPONSE_FORM_NAMES.filter((form) => gains.includes(form.split('-')[0]) && phases.includes(form.split('-')[1]))
}

function namedResponses(columns: Column[]): ResponseColumns[] {
  const reals = columns.filter((column) => says(column, REAL))
  const imaginaries = columns.filter((column) => says(column, IMAGINARY))
  const rest = columns.filter((column) => !reals.includes(column) && !imaginaries.includes(column))
  const phases = rest.filter((column) => says(column, PHASE) && !says(column, `${DECIBELS}|gain|mag\\S*|ampl\\S*`))
  const gains = rest.filter((column) => says(column, GAIN) && !phases.includes(column))
  const [excitation, amplitude] = [`${INPUT}|excitation`, `${OUTPUT}|response`].map((words) =>
    rest.find((column) => says(column, words) && !phases.includes(column)),
  )
  const hasGain = rest.some((column) => says(column, `gain|${DECIBELS}|${RATIO}`))
  if (excitation && amplitude && excitation !== amplitude && phases.length === 1) {
    const isOutput = says(amplitude, OUTPUT) && !says(amplitude, `gain|${INPUT}`)
    const areLevels = isOutput && gains.length === 2 && isInDecibels(excitation) && isInDecibels(amplitude)
    const forms = polarForms(amplitude, phases[0]).filter((form) => areLevels || (!hasGain && form.startsWith('ratio')))
    if (forms.length > 0) return [{ first: amplitude, second: phases[0], forms, isLag: says(phases[0], 'lag'), excitation }]
  }
  const polar = phases.flatMap((second, i): ResponseColumns[] => {
    // Of an excitation's amplitude and a gain in dB, the gain is meant.
    const nearest = gains.filter(({ position }) => position < second.position).toReversed()
    const first =
      gains.length === phases.length
        ? gains[i]
        : (nearest.find((gain) => says(gain, `gain|${DECIBELS}`)) ?? nearest[0] ?? gains[0])
    const mayBeLevel = gains.length > phases.length && isInDecibels(first) && !says(first, 'gain')
    const reference = mayBeLevel ? nearest.find((gain) => gain !== first && isInDecibels(gain)) : undefined
    return first ? [{ first, second, forms: polarForms(first, second), isLag: says(second, 'lag'), reference }] : []
  })
  const cartesian = reals
    .slice(0, imaginaries.length)
    .map((first, i): ResponseColumns => ({ first, second: imaginaries[i], forms: ['real-imaginary'], isLag: false }))
  return [...polar, ...cartesian].sort((a, b) => a.first.position - b.first.position)
}

function responsesInPairs(columns: Column[]): ResponseColumns[] {
  return columns.flatMap((second, i): ResponseColumns[] =>
    i % 2 === 1
      ? [{ first: columns[i - 1], second, forms: [...polarForms(columns[i - 1], second), 'real-imaginary'], isLag: false }]
      : [],
  )
}

/** Nothing if the table is not a frequency response. One that lacks a part has no `responses`. */
export function responseLayout(table: Table, options: FrequencyOptions): ResponseLayout | undefined {
  const numbers = table.columns.filter(({ kind }) => kind === 'number')
  const isForced = [options.frequency, options.frequencyUnit, options.responseForm].some((value) => value !== undefined)
  const { time, input, setpoint, sampleTime, timeUnit, stepSize } = options
  if (!isForced && [time, input, setpoint, sampleTime, timeUnit, stepSize].some((value) => value !== undefined)) return undefined
  const named = numbers.find((column) => says(column, FREQUENCY) && isSwept(column))
  const frequency =
    options.frequency === undefined ? (named ?? numbers.at(0)) : selectColumn(table, options.frequency, '--frequency')
  if (!frequency) return undefined
  const coherence = numbers.find((column) => says(column, 'coh\\S*'))
  const others = numbers.filter(
    (column) => ![frequency, coherence].includes(column) && column.role !== 'time' && column.role !== 'index',
  )
  const parts = others.filter((column) => !says(column, '[kmg]?hz|rad s'))
  const responses = namedResponses(parts)
  const hasClock = table.columns.some(({ role, kind }) => role === 'time' || (kind !== 'number' && kind !== 'text'))
  const isFirstAndSpelt = frequency === named && frequency === numbers[0] && says(frequency, 'fre[qck]\\S*|omega|hz|rad s')
  const isSweep = isLogSpaced(frequency) || (isFirstAndSpelt && frequency.values.every((value, i, all) => !(value <= all[i - 1])))
  const isRecognised = responses.length > 0 ? (frequency === named || isSweep) && (!hasClock || isSweep) : isSweep && !hasClock
  if (!isForced && !isRecognised) return undefined
  return {
    frequency,
    unit: options.frequencyUnit ?? statedUnit(frequency),
    responses: responses.length > 0 ? responses : responsesInPairs(parts),
    coherence,
  }
}

export function responseTitle({ first, second }: ResponseColumns): string {
  return `${titleOf(first)} with ${titleOf(second)}`
}

/** By either of its columns, or by how their names begin: `output2` for `output2_real`. */
export function chooseResponse(table: Table, { responses }: ResponseLayout, selector: Selector | undefined): ResponseColumns {
  if (responses.length === 0)
    throw refusal(
      `a frequency response needs a gain and a phase, or a real and an imaginary part, and the columns are ${listed(table.columns)}; export the one that is missing too`,
    )
  if (selector === undefined) return responses[0]
  const wanted = String(selector).toLowerCase()
  const tests: ((column: Column) => boolean)[] = [
    ({ name }) => typeof selector === 'string' && name.toLowerCase() === wanted,
    ({ position }) => position === Number(wanted),
    ({ name }) => Number.isNaN(Number(wanted)) && name.toLowerCase().startsWith(wanted),
  ]
  const matches = tests.map((test) => responses.filter(({ first, second }) => test(first) || test(second)))
  const found = matches.find(({ length }) => length > 0)
  if (found?.length === 1) return found[0]
  const choices = responses.slice(0, 10).map(responseTitle).join('; ')
  throw refusal(`--output: ${quoted(selector)} does not name one response; give a column of one of these: ${choices}`)
}
