import type { Evidence } from '../../shared/plants/evidence'
import type { Units } from '../../shared/plants/operating-point'

/** The kept points as tab-separated text that reads back as they are. */
export function evidenceTable({ log, response }: Evidence, units: Units = {}): string {
  const heading = (name: string, unit = ''): string => (unit ? `${name} [${unit.replace(/[\s"[\](){}]+/g, ' ')}]` : name)
  const columns: [string, number[] | undefined][] = [
    ['Frequency [rad/s]', response?.frequency],
    ['Real', response?.real],
    ['Imaginary', response?.imaginary],
    ['Time [s]', log?.time],
    [heading('Controller output', units.input), log?.input],
    [heading('Measurement', units.output), log?.output],
    [heading('Setpoint', units.output), log?.setpoint],
  ]
  // With an exponent, 1.234 cannot be taken for thousands.
  const cells = (response ? columns.slice(0, 3) : columns).flatMap(([name, values]) =>
    values ? [[name, ...values.map((value) => value.toExponential())]] : [],
  )
  return cells[0].map((_, row) => cells.map((column) => column[row]).join('\t')).join('\n')
}
