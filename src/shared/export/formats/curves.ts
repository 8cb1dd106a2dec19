import { nominalCorner } from '../../design/corners'
import { curvesOf, plotRangeOf } from '../../design/curves'
import { csvText } from '../../csv-text'
import type { ExportInput } from '../export-input'

const COLUMNS = ['time_s', 'output', 'control', 'load_output', 'frequency_rad_s', 'loop_gain_db', 'loop_phase_deg']
const EVEN_POINTS = 500

/** The time responses and the frequency response side by side; the shorter table ends in empty cells. */
export function write({ design, assessment }: ExportInput): string {
  const { output, control, frequency, horizon } = curvesOf(design, assessment, plotRangeOf(design, assessment))
  const nominal = nominalCorner(design)
  const { loop } = nominal
  const stable = nominal.close(assessment.controller)
  // The plots' points follow a fast kick, which an even grid would miss.
  const plotted = stable ? [...output, ...control].map(([time]) => time) : []
  const even = stable ? Array.from({ length: EVEN_POINTS + 1 }, (_, i) => (i * horizon) / EVEN_POINTS) : []
  const times = [...new Set([...plotted, ...even].map((time) => Number(time.toPrecision(12))))].toSorted((a, b) => a - b)
  const inTime = times.map((time) => [
    time,
    ...(['output', 'control', 'load'] as const).map((signal) => loop.response(signal, time)),
  ])
  const inFrequency = frequency.map(({ omega, magnitude, phaseDeg }) => [omega, 20 * Math.log10(magnitude), phaseDeg])
  const rows = Array.from({ length: Math.max(inTime.length, inFrequency.length) }, (_, i) => [
    ...(inTime[i] ?? ['', '', '', '']),
    ...(inFrequency[i] ?? ['', '', '']),
  ])
  return csvText([COLUMNS, ...rows])
}
