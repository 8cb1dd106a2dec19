import { formatCount, formatShort } from '../../../format'
import { refusal, type Remarks } from '../../options'
import { titleOf } from '../../reading/column'
import { valuesOf } from '../../reading/decimal-mark'
import type { Table } from '../../reading/table'
import { median, present } from '../../signals/series'
import { thinned } from '../fitting/fit'
import { OrderSearch } from '../fitting/order-search'
import { wrapped, type Points } from '../fitting/points'
import {
  MIN_POINTS,
  RADIANS_PER_SECOND,
  RESPONSE_FORMS,
  type FrequencyOptions,
  type FrequencyUnit,
  type ResponseForm,
} from '../options'
import { chooseResponse, isInDecibels, isLoss, responseTitle, type ResponseColumns, type ResponseLayout } from './columns'

/** One response of a table, as it was understood. */
export interface Measurement extends Remarks {
  table: Table
  layout: ResponseLayout
  response: ResponseColumns
  unit: FrequencyUnit
  form: ResponseForm
  points: Points
}

type Row = [omega: number, first: number, second: number]

const LEAST_COHERENCE = 0.5
const NEPERS_PER_DECIBEL = Math.LN10 / 20

export function measurementOf(table: Table, layout: ResponseLayout, options: FrequencyOptions): Measurement {
  const remarks: Remarks = { warnings: [], notes: [] }
  const response = chooseResponse(table, layout, options.output)
  if (options.output === undefined && layout.responses.length > 1)
    remarks.warnings.push(
      `The table holds ${layout.responses.length} responses, and the first is fitted: ${responseTitle(response)}. Choose another with --output.`,
    )
  const unit = layout.unit ?? 'Hz'
  if (!layout.unit)
    remarks.warnings.push(
      `No unit is given for ${titleOf(layout.frequency)}, so it is read as Hz. If it is rad/s, every time in the model is 6.28 times too short; say which with --frequency-unit.`,
    )
  const rows = firstSweep(usableRows(table, layout, response, options, remarks), remarks).map(
    ([frequency, first, second]): Row => [frequency * RADIANS_PER_SECOND[unit], first, second],
  )
  const sign = (options.phaseLag ?? response.isLag) ? -1 : 1
  if (sign < 0) remarks.notes.push('A positive phase is read as a lag.')
  const forms = options.responseForm ? [options.responseForm] : response.forms
  const readings = forms.map((form) => ({ form, points: pointsOf(rows, form, sign) }))
  const most = Math.max(...readings.map(({ points }) => points.omega.length))
  if (most < MIN_POINTS)
    throw refusal(
      `a fit needs at least ${MIN_POINTS} frequencies above 0 with a response that is not 0, and there are ${most}; measure more, from a decade below the intended crossover to a decade above`,
    )
  const { form, points } = likeliest(readings.filter((reading) => reading.points.omega.length > 0.9 * most))
  if (forms.length > 1)
    remarks.warnings.push(
      `The headings do not say what ${responseTitle(response)} hold. They are read as ${RESPONSE_FORMS[form]}, which fits best; if that is wrong, set --response-form.`,
    )
  if (
    points.omega[0] < 1e-12 ||
    points.omega[points.omega.length - 1] > 1e13 ||
    points.logGain.some((value) => Math.abs(value) > 140)
  )
    throw refusal(
      'the frequencies must lie between 1e-12 and 1e13 rad/s, and the gains between 1e-60 and 1e60; check the columns and their units',
    )
  return { table, layout, response, unit, form, points, ...remarks }
}

function usableRows(
  table: Table,
  { frequency, coherence }: ResponseLayout,
  { first, second, excitation, reference }: ResponseColumns,
  { decimal }: FrequencyOptions,
  { warnings, notes }: Remarks,
): Row[] {
  const [frequencies, firsts, seconds, coherences, inputs] = [frequency, first, second, coherence, excitation].map((column) =>
    column ? valuesOf(table, column, decimal, notes) : new Float64Array(),
  )
  const isLevel = isInDecibels(first)
  // Some write an attenuation as a negative number, so it must also grow with the frequency.
  const sign = isLevel && isLoss(first) && trendOf(firsts) * trendOf(frequencies) > 0 ? -1 : 1
  const gainAt = (i: number): number => (isLevel ? sign * firsts[i] - (inputs[i] ?? 0) : firsts[i] / (inputs[i] ?? 1))
  const all = Array.from(frequencies, (value, i): Row => [value, gainAt(i), seconds[i]])
  if (sign < 0) notes.push(`${titleOf(first)} is read as a loss: the gain is its negative.`)
  const offset = reference ? median(present(valuesOf(table, reference, decimal, notes))) : 0
  if (reference && Math.abs(offset) > 0.5)
    warnings.push(
      `${titleOf(reference)} is left out. If it is the input's level, and ${titleOf(first)} is not yet relative to it, the gain is off by ${formatShort(offset, 3)} dB; head the two "Input (dB)" and "Output (dB)" to have it taken off.`,
    )
  if (excitation) {
    const division = `The gain is taken as ${titleOf(first)} over ${titleOf(excitation)}`
    if (first.unit === excitation.unit) notes.push(`${division}.`)
    else warnings.push(`${division}, although their units differ.`)
  }
  const isComplete = (row: Row): boolean => row.every(Number.isFinite) && row[0] > 0
  const incomplete = all.filter((row) => !isComplete(row)).length
  if (incomplete > 0) notes.push(`Rows with a missing value, or no frequency above 0, are left out: ${formatCount(incomplete)}.`)
  const least = LEAST_COHERENCE * (coherences.some((value) => value > 1.5) ? 100 : 1)
  const rows = all.filter((row, i) => isComplete(row) && !(coherences[i] < least))
  const incoherent = all.length - incomplete - rows.length
  if (incoherent > 0) warnings.push(`Points with a coherence below ${LEAST_COHERENCE} are left out: ${formatCount(incoherent)}.`)
  return rows
}

function trendOf(values: Float64Array): number {
  const known = present(values)
  return known[known.length - 1] - known[0]
}

/** Sweeps one after another may be of different plants, as in a stepped simulation. */
function firstSweep(rows: Row[], { warnings }: Remarks): Row[] {
  const restart = rows.findIndex(([frequency], i) => i >= MIN_POINTS && frequency === rows[0][0])
  if (restart < 0 || rows[restart + 1]?.[0] !== rows[1][0] || rows[1][0] === rows[0][0]) return rows
  warnings.push(`The sweep starts again after ${formatCount(restart)} points. Only the first sweep is fitted.`)
  return rows.slice(0, restart)
}

function logarithmOf(form: ResponseForm, first: number, second: number): [logGain: number, phase: number] {
  if (form === 'real-imaginary') return [Math.log(Math.hypot(first, second)), Math.atan2(second, first)]
  return [
    form.startsWith('db') ? first * NEPERS_PER_DECIBEL : Math.log(first),
    form.endsWith('deg') ? (second * Math.PI) / 180 : second,
  ]
}

/** In order of frequency, with repeats averaged. */
function pointsOf(rows: Row[], form: ResponseForm, phaseSign: number): Points {
  const points: Points = { omega: [], logGain: [], phase: [], weight: [] }
  let repeats = 1
  for (const [omega, first, second] of rows.toSorted((a, b) => a[0] - b[0])) {
    const [logGain, phase] = logarithmOf(form, first, second)
    if (!Number.isFinite(logGain)) continue
    const last = points.omega.length - 1
    repeats = omega < points.omega[last] * (1 + 1e-9) ? repeats + 1 : 1
    if (repeats > 1) {
      points.logGain[last] += (logGain - points.logGain[last]) / repeats
      points.phase[last] += wrapped(phaseSign * phase - points.phase[last]) / repeats
      continue
    }
    points.omega.push(omega)
    points.logGain.push(logGain)
    points.phase.push(phaseSign * phase)
    points.weight.push(1)
  }
  return points
}

interface Reading {
  form: ResponseForm
  points: Points
}

/** Gain and phase belong together, so only the right reading has a simple model. The likelihoods are those of the numbers as written. */
function likeliest(readings: Reading[]): Reading {
  if (readings.length === 1) return readings[0]
  const scores = readings.map(({ form, points }) => {
    const few = thinned(points, 100)
    const stretch = (logGain: number): number =>
      form === 'real-imaginary'
        ? -2 * logGain
        : (form.startsWith('db') ? Math.log(NEPERS_PER_DECIBEL) : -logGain) + (form.endsWith('deg') ? Math.log(Math.PI / 180) : 0)
    const score = new OrderSearch(few).run(0, 6).best?.score ?? Infinity
    return few.logGain.reduce((sum, logGain) => sum - 2 * stretch(logGain), score) / few.omega.length
  })
  return readings[Math.max(0, scores.indexOf(Math.min(...scores)))]
}
