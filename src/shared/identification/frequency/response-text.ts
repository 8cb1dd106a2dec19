import { formatCount, formatNumber, formatSeconds } from '../../format'
import { frequencyText } from './doubts'
import type { ResponseIdentification } from './identify-response'
import { cornersText, responseGainText, type ResponseModel } from './model'
import { RESPONSE_FORMS } from './options'

export const RESPONSE_MODEL_HEADINGS = ['Order', 'Gain', 'Poles', 'Zeros', 'Dead time', 'rms error']

export function responseModelCells(model: ResponseModel): string[] {
  const { order, poles, zeros, parameters, rms } = model
  const error = `${formatNumber(100 * rms, 2)} %`
  return [String(order), responseGainText(model), cornersText(poles), cornersText(zeros), formatSeconds(parameters.delay), error]
}

/** The lines that the command prints. They hold names from the user's file. */
export function responseLines(result: ResponseIdentification): string[] {
  const { models, columns, sheet, samples, band, frequencyUnit, responseForm, warnings, notes } = result
  const [model, ...others] = models
  const title = ({ column, name }: typeof columns.output): string => `column ${column}${name ? ` "${name}"` : ''}`
  const [from, to] = band.map((omega) => frequencyText(omega, frequencyUnit))
  return [
    `A frequency response in ${RESPONSE_FORMS[responseForm]}: ${title(columns.output)} and ${title(columns.phase)}${sheet ? `, on the sheet "${sheet}"` : ''}`,
    `${formatCount(samples)} points, fitted from ${from} to ${to}`,
    '',
    ...responseModelCells(model).map((cell, i) => `${RESPONSE_MODEL_HEADINGS[i].padEnd(11)}${cell}`),
    ...others.map(({ order, rms }) => `With --order ${order}, the rms error is ${formatNumber(100 * rms, 2)} %.`),
    '',
    `For a design file: "plant": "${model.expression}"`,
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...notes.map((note) => `Note: ${note}`),
  ]
}
