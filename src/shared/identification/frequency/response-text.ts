import { formatCount, formatNumber, formatSeconds, type NumberFormat } from '../../format'
import { columnText, remarkLines } from '../log-text'
import type { ResponseIdentification } from './identify-response'
import type { Corner, Interval, ResponseModel } from './model'
import { frequencyText, RESPONSE_FORMS, type FrequencyUnit } from './options'

export const RESPONSE_MODEL_HEADINGS = ['Order', 'Gain', 'Poles', 'Zeros', 'Dead time', 'rms error']

function gainText({ parameters: { gain, integrators } }: ResponseModel): string {
  const power = Math.abs(integrators) > 1 ? `s^${Math.abs(integrators)}` : 's'
  return formatNumber(gain) + (integrators === 0 ? '' : ` ${integrators > 0 ? '/' : '× '}${power}`)
}

/** A real root as its time constant, and a pair as its frequency and damping; negative in the right half-plane. */
function cornersText(corners: Corner[], unit: FrequencyUnit): string {
  const texts = corners.map(({ frequency, damping, rightHalfPlane }) => {
    const sign = rightHalfPlane ? -1 : 1
    return damping === undefined
      ? formatSeconds(sign / frequency)
      : `${frequencyText(frequency, unit)} (ζ ${formatNumber(sign * damping, 2)})`
  })
  return texts.join(', ') || '–'
}

export function responseModelCells(model: ResponseModel, unit: FrequencyUnit): string[] {
  const { order, poles, zeros, parameters, rms } = model
  const corners = [poles, zeros].map((own) => cornersText(own, unit))
  return [String(order), gainText(model), ...corners, formatSeconds(parameters.delay), `${formatNumber(100 * rms, 2)} %`]
}

/** The gain, the dead time and the first poles; the JSON result has the rest. */
export function intervalsText({ intervals, poles }: ResponseModel, unit: FrequencyUnit): string {
  const range = (ends: Interval, format: NumberFormat = formatNumber): string => ends.map((end) => format(end)).join(' to ')
  const poleText = ({ damping, intervals: { frequency } }: Corner): string =>
    damping === undefined
      ? `lag ${range([1 / frequency[1], 1 / frequency[0]], formatSeconds)}`
      : `pair ${range(frequency, (omega) => frequencyText(omega, unit))}`
  const parts = [
    `gain ${range(intervals.gain)}`,
    ...poles.slice(0, 3).map(poleText),
    ...(intervals.delay ? [`dead time ${range(intervals.delay, formatSeconds)}`] : []),
  ]
  return `95 % intervals of the first: ${parts.join('; ')}.`
}

/** The lines that the command prints. They hold names from the user's file. */
export function responseLines(result: ResponseIdentification): string[] {
  const { models, columns, sheet, samples, band, frequencyUnit, responseForm, warnings, notes } = result
  const [model, ...others] = models
  const [from, to] = band.map((omega) => frequencyText(omega, frequencyUnit))
  return [
    `A frequency response in ${RESPONSE_FORMS[responseForm]}: ${columnText(columns.output)} and ${columnText(columns.phase)}${sheet ? `, on the sheet "${sheet}"` : ''}`,
    `${formatCount(samples)} points, fitted from ${from} to ${to}`,
    '',
    ...responseModelCells(model, frequencyUnit).map((cell, i) => `${RESPONSE_MODEL_HEADINGS[i].padEnd(11)}${cell}`),
    intervalsText(model, frequencyUnit),
    ...others.map(({ order, rms }) => `With --order ${order}, the rms error is ${formatNumber(100 * rms, 2)} %.`),
    '',
    `For a design file: "plant": "${model.expression}"`,
    ...remarkLines({ warnings, notes }),
  ]
}
