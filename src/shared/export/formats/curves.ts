import { csvText } from '../../csv-text'
import { nominalCorner } from '../../design/corners'
import { curvesOf, plotRangeOf } from '../../design/curves'
import { deploymentOf, type Design } from '../../design/design'
import { toDecibels } from '../../format'
import { describeTarget } from '../../targets/describe'
import type { ExportInput } from '../export-input'

type Row = (string | number)[]

const IN_TIME = ['time_s', 'output', 'control', 'load_output']
const IN_FREQUENCY = ['frequency_rad_s', 'loop_gain_db', 'loop_phase_deg']
const EVEN_POINTS = 500

/** For a design that knows them: the step in absolute values, as `simulate` gives it, and the controller's name. */
function absoluteTables(design: Design, steps: number[][]): Row[][] {
  const deployment = deploymentOf(design)
  if (!deployment && !design.operatingPoint) return []
  const { input = 0, output = 0 } = design.operatingPoint ?? {}
  const { restOutput = input, outputScale = 1 } = deployment?.wiring ?? {}
  return [
    [['measurement', 'controller_output'], ...steps.map(([, y, u]) => [output + y, restOutput + outputScale * u])],
    ...(deployment ? [[['controller'], [describeTarget(deployment)]]] : []),
  ]
}

/** The time responses and the frequency response side by side; the shorter tables end in empty cells. */
export function write({ design, assessment }: ExportInput): string {
  const { output, control, frequency, horizon } = curvesOf(design, assessment, plotRangeOf(design, assessment))
  const nominal = nominalCorner(design)
  const { loop } = nominal
  const stable = nominal.close(assessment.controller)
  // The plots' points follow a fast kick, which an even grid would miss. A sampled loop adds its samples.
  const points = loop.curve?.('control', horizon) ?? control
  const plotted = stable ? [...output, ...points].map(([time]) => time) : []
  const even = stable ? Array.from({ length: EVEN_POINTS + 1 }, (_, i) => (i * horizon) / EVEN_POINTS) : []
  const times = [...new Set([...plotted, ...even].map((time) => Number(time.toPrecision(12))))].toSorted((a, b) => a - b)
  const inTime = times.map((time) => [
    time,
    ...(['output', 'control', 'load'] as const).map((signal) => loop.response(signal, time)),
  ])
  const inFrequency = frequency.map(({ omega, magnitude, phaseDeg }) => [omega, toDecibels(magnitude), phaseDeg])
  const tables: Row[][] = [[IN_TIME, ...inTime], [IN_FREQUENCY, ...inFrequency], ...absoluteTables(design, inTime)]
  const length = Math.max(...tables.map((rows) => rows.length))
  return csvText(Array.from({ length }, (_, i) => tables.flatMap((rows) => rows[i] ?? rows[0].map(() => ''))))
}
