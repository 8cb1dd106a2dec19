import { formatCount } from '../../../format'
import { readColumn, type Column } from '../column'
import { roleOf } from '../column-names'
import { isComment, splitText } from '../delimited'
import { checkGridSize, spreadSample } from '../grid'
import { splitUnit } from '../header'
import { readNumber } from '../numbers'
import { readStamp } from '../stamps'
import { findTable, type Table } from '../table'
import { LabelledLineReader, LINE_STAMP, type LabelledValue } from './labelled-line'

interface Series extends Omit<LabelledValue, 'value'> {
  isTime: boolean
  /** By record; a record that lacks the value leaves a hole. */
  cells: string[]
}

/** A log of `name:value` pairs, with a sample in each line or spread over several. Nothing if the text is not one. */
export function readLabelledValues(lines: string[]): Table | undefined {
  const reader = new LabelledLineReader()
  const read = (line: string): LabelledValue[] | undefined => (isComment(line.slice(0, 100)) ? undefined : reader.read(line))
  const sample = spreadSample(lines, 200).filter((line) => /\d/.test(line))
  const labelled = sample.filter(read)
  const plain = sample.filter((line) => /^[\s"]*[-+.\d]/.test(line.slice(0, 100)) && !/\p{L}{3}/u.test(line) && !read(line))
  if (labelled.length < Math.max(3, 0.2 * sample.length, 4 * plain.length)) return undefined

  const { series, rowNumbers, unread } = collect(lines, read)
  // Settings, printed once, are no signals.
  const columns = series
    .filter(({ cells }) => cells.filter(Boolean).length > 1)
    .map((one, j) => columnOf(one, series, rowNumbers.length, j + 1))
  if (columns.length === 0) return undefined
  const damaged = unread.filter(
    (row) => row > rowNumbers[0] && series.some(({ label }) => startsWithLabel(lines[row - 1], label)),
  )
  const warnings =
    damaged.length === 0
      ? []
      : [`Lines that cannot be read are left out: ${formatCount(damaged.length)}, from row ${damaged[0]}.`]
  return { columns: withPlainPositions(columns, labelled), rowNumbers, strays: [], remarks: { warnings, notes: [] } }
}

function startsWithLabel(line: string, label: string): boolean {
  return label !== '' && line.trimStart().startsWith(label) && /^ ?[:=]/.test(line.trimStart().slice(label.length))
}

/** A line starts a new record if it repeats a label of the last one. */
function collect(
  lines: string[],
  read: (line: string) => LabelledValue[] | undefined,
): { series: Series[]; rowNumbers: number[]; unread: number[] } {
  const byLabel = new Map<string, Series[]>()
  const [series, rowNumbers, unread]: [Series[], number[], number[]] = [[], [], []]
  const seriesOf = ({ label, section, unit }: LabelledValue, taken: Series[]): Series => {
    const namesakes = byLabel.get(label) ?? []
    const known = namesakes.find((one) => !taken.includes(one))
    if (known) return known
    const isTime = label !== LINE_STAMP && roleOf(splitUnit(label).bare) === 'time'
    const added = { label, section, unit, isTime, cells: [] }
    byLabel.set(label, [...namesakes, added])
    checkGridSize({ columns: series.push(added) })
    return added
  }
  // A log may start in the middle of a record, so its time is the surer mark, unless that is printed last.
  const endsWithTime = lines
    .slice(-20)
    .map(read)
    .findLast(Boolean)
    ?.some(({ label }) => roleOf(splitUnit(label).bare) === 'time')
  for (let i = 0; i < lines.length; i++) {
    const values = read(lines[i])
    if (!values) {
      if (lines[i] !== '') unread.push(i + 1)
      continue
    }
    const targets: Series[] = []
    for (const value of values) targets.push(seriesOf(value, targets))
    const current = rowNumbers.length - 1
    const repeats = ({ label, cells, isTime }: Series, k: number): boolean =>
      (isTime && !endsWithTime) || (cells[current] !== undefined && !(label === LINE_STAMP && cells[current] === values[k].value))
    if (current < 0 || targets.some(repeats)) checkGridSize({ cells: rowNumbers.push(i + 1) * series.length })
    for (const [k, { value, unit }] of values.entries())
      targets[k].cells[rowNumbers.length - 1] = unit === targets[k].unit || !unit ? value : `${value} ${unit} (another unit)`
  }
  return { series, rowNumbers, unread }
}

function columnOf({ label, section, unit, cells }: Series, all: Series[], length: number, position: number): Column {
  const name = section && all.filter((other) => other.label === label).length > 1 ? `${section} ${label}` : label
  const first = cells.find(Boolean)
  const filled = Array.from({ length }, (_, i) => cells[i] ?? '')
  return readColumn(filled, { name, unit: unit ?? splitUnit(label).unit }, position, !readNumber(first) && !!readStamp(first))
}

/** `time: 0 pwm: 20` is also a plain table, with values in columns 2 and 4; those numbers select the same values here. */
function withPlainPositions(columns: Column[], sample: string[]): Column[] {
  const plain = findTable(splitText(sample.join('\n')))?.columns.filter(({ kind }) => kind !== 'text')
  return plain?.length === columns.length ? columns.map((column, j) => ({ ...column, position: plain[j].position })) : columns
}
