import { toPid } from '../../control/pid'
import { resolvePlant } from '../../plants/plant-spec'
import type { ExportInput } from '../export-input'
import { STANDARD_LAW } from '../form-sheets'
import type { Dialect } from './notation'

export function assignments(values: Record<string, number | number[]>, dialect: Dialect): string[] {
  return Object.entries(values).map(([name, value]) => {
    const text = Array.isArray(value) ? dialect.list(value.map((item) => dialect.number(item))) : dialect.number(value)
    return `${name} = ${text}${dialect.end}`
  })
}

export function plantInputs({ design }: ExportInput, dialect: Dialect): string[] {
  const { num, den, delay } = resolvePlant(design.plant)
  return [
    `${dialect.comment} The plant is num(s)/den(s) exp(-delay s), in falling powers of s. Times are in seconds.`,
    ...assignments({ num, den, delay }, dialect),
  ]
}

export function stepInputs({ design }: ExportInput, dialect: Dialect): string[] {
  return [
    `${dialect.comment} The settling band, as a share of the final value, and the size of the setpoint step.`,
    ...assignments({ band: design.band, step_size: design.stepSize }, dialect),
  ]
}

/** The assignments from which the script of a continuous loop computes everything else. */
export function continuousInputs(input: ExportInput, dialect: Dialect): string {
  const { K, Ti, Td, Tf, N, b, c, notchFrequency, notchWidth, notchDepth } = toPid(input.controller)
  const { comment } = dialect
  return [
    ...plantInputs(input, dialect),
    '',
    `${comment} ${STANDARD_LAW}`,
    `${comment} An infinite Ti, or a Td or Tf of 0, leaves that part out.`,
    ...assignments({ K, Ti, Td, Tf, N, b, c }, dialect),
    `${comment} A notch (s^2 + 2 width depth w s + w^2)/(s^2 + 2 width w s + w^2) on u, at w in rad/s; 0 for none.`,
    ...assignments({ notchFrequency, notchWidth, notchDepth }, dialect),
    '',
    ...stepInputs(input, dialect),
  ].join('\n')
}
