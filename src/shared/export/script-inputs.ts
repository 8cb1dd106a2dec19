import { toPid } from '../control/pid'
import { resolvePlant } from '../plants/plant-spec'
import type { ExportInput } from './export-input'

export interface ScriptSyntax {
  comment: string
  /** Ends a statement. */
  end: string
  number(value: number): string
  list(items: string[]): string
}

/** The assignments from which a script computes everything else. */
export function scriptInputs({ design, controller }: ExportInput, syntax: ScriptSyntax): string {
  const { num, den, delay } = resolvePlant(design.plant)
  const { K, Ti, Td, Tf, N, b, c } = toPid(controller)
  const assigned = (values: Record<string, number | number[]>): string[] =>
    Object.entries(values).map(([name, value]) => {
      const text = Array.isArray(value) ? syntax.list(value.map((item) => syntax.number(item))) : syntax.number(value)
      return `${name} = ${text}${syntax.end}`
    })
  return [
    `${syntax.comment} The plant is num(s)/den(s) exp(-delay s), in falling powers of s. Times are in seconds.`,
    ...assigned({ num, den, delay }),
    '',
    `${syntax.comment} u = K [ (b r - y) + (r - y)/(Ti s) + Td s/(1 + Td s/N) (c r - y) ] / (1 + Tf s)`,
    `${syntax.comment} An infinite Ti, or a Td or Tf of 0, leaves that part out.`,
    ...assigned({ K, Ti, Td, Tf, N, b, c }),
    '',
    `${syntax.comment} The settling band, as a share of the final value, and the size of the setpoint step.`,
    ...assigned({ band: design.band, step_size: design.stepSize }),
  ].join('\n')
}
