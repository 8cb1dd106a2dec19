import { readColumn } from '../column'
import { checkGridSize } from '../grid'
import { tidyName, type Heading } from '../header'
import type { Table } from '../table'

const NUMBER = String.raw`[-+]?\d{1,20}(?:\.\d{0,30})?(?:e[-+]?\d{1,3})?`
/** The degree sign is one byte, which other programs garble. */
const POLAR = new RegExp(String.raw`^\((${NUMBER})(dB)?, ?(${NUMBER})[^\d)]{0,3}\)$`, 'i')
const CARTESIAN = new RegExp(`^(${NUMBER})(),(${NUMBER})$`, 'i')
const STEP = /^Step Information: */

interface Run {
  title?: string
  rows: number[][]
  rowNumbers: number[]
}

/** An AC analysis as LTspice exports it: a complex number in each cell. Each run of a stepped analysis is a sheet. */
export function readAcAnalysis(lines: string[]): Table[] | undefined {
  const cellsOf = (line: string): string[] =>
    line
      .trim()
      .replaceAll('"', '')
      .split(/\t+| {2,}| (?=\()/)
  const head = lines.slice(0, 10).map((line) => cellsOf(line.slice(0, 20_000)))
  const header = head.findIndex(([name]) => /^freq/i.test(name))
  const sample = head.find((cells, i) => i > header && cells.length > 1 && /^\d/.test(cells[0]))?.[1] ?? ''
  // Without its points, 1,5 would be a number with a decimal comma.
  const form = POLAR.test(sample) ? POLAR : CARTESIAN.test(sample) && sample.includes('.') ? CARTESIAN : undefined
  if (header < 0 || !form) return undefined
  const traces = head[header].slice(1).map(tidyName)
  checkGridSize({ columns: 2 * traces.length, cells: 2 * traces.length * lines.length })

  const runs: Run[] = [{ rows: [], rowNumbers: [] }]
  const strays: number[] = []
  for (let i = header + 1; i < lines.length; i++) {
    if (STEP.test(lines[i])) runs.push({ title: tidyName(lines[i].replace(STEP, '')), rows: [], rowNumbers: [] })
    else if (lines[i].trim() !== '') {
      const [frequency, ...cells] = cellsOf(lines[i].slice(0, 200 * head[header].length))
      const pairs = traces.map((_, k) => form.exec(cells[k] ?? ''))
      const row = [Number(frequency), ...pairs.flatMap((pair) => [Number(pair?.[1]), Number(pair?.[3])])]
      const run = runs[runs.length - 1]
      if (row.some(Number.isNaN)) strays.push(i + 1)
      else run.rowNumbers[run.rows.push(row) - 1] = i + 1
    }
  }
  const parts: Heading[] =
    form === CARTESIAN
      ? [{ name: 'real' }, { name: 'imaginary' }]
      : [
          POLAR.exec(sample)?.[2] ? { name: 'gain (dB)', unit: 'dB' } : { name: 'gain (ratio)', unit: 'ratio' },
          { name: 'phase (°)', unit: '°' },
        ]
  const headings = [
    { name: 'Frequency (Hz)', unit: 'Hz' },
    ...traces.flatMap((trace) => parts.map(({ name, unit }) => ({ name: `${trace} ${name}`, unit }))),
  ]
  const filled = runs.filter(({ rows }) => rows.length > 0)
  if (filled.length === 0) return undefined
  return filled.map(({ title, rows, rowNumbers }) => ({
    sheet: filled.length > 1 ? (title ?? '') : undefined,
    columns: headings.map((heading, j) =>
      readColumn(
        rows.map((row) => row[j]),
        heading,
        j + 1,
        false,
      ),
    ),
    rowNumbers,
    strays: strays.slice(0, 5),
  }))
}
