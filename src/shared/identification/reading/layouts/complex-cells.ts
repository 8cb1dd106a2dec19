import { readColumn, type Column } from '../column'
import { splitText } from '../delimited'
import { checkGridSize, spreadSample } from '../grid'
import { findTable, type Table } from '../table'

function complexPattern(marks: string): RegExp {
  const size = String.raw`(?:\d{1,30}(?:[${marks}]\d{0,30})?|\.\d{1,30})(?:e[-+]?\d{1,3})?`
  const imaginary = String.raw`(?:(${size})\*?(?:im|[ij])|[ij]\*?(${size}))`
  return new RegExp(String.raw`(?<![\w.])\(?\+?(-?${size})(?:([-+])| ([-+]) )${imaginary}\)?(?!\w)`, 'gi')
}

/** A table with cells such as `0.5-0.2j`, with two columns for each of theirs. Nothing if the text is not one. */
export function readComplexCells(lines: string[]): Table | undefined {
  const sample = spreadSample(lines, 200)
    .map((line) => line.slice(0, 2000))
    .filter((line) => /^[\s"(]*[.\d]/.test(line))
  const pattern = complexPattern(sample.some((line) => /[;\t]/.test(line)) ? '.,' : '.')
  if (sample.filter((line) => line.search(pattern) >= 0).length <= sample.length / 2) return undefined
  const text = lines.join('\n')
  // Each part is read as an ordinary table. The signs are spelt differently, so that a cell is the same in both only if it is real.
  const reals = findTable(splitText(text.replace(pattern, '$1')))
  const imaginaries = findTable(
    splitText(
      text.replace(
        pattern,
        (...[, , tight, spaced, before, after]: (string | undefined)[]) =>
          `${(tight ?? spaced) === '-' ? '−' : '+'}${before ?? after}`,
      ),
    ),
  )
  if (!reals || imaginaries?.columns.length !== reals.columns.length) return undefined
  const columns = reals.columns.flatMap((real, j): Column[] => {
    const cells = real.cells.map((cell, i) =>
      cell === imaginaries.columns[j].cells[i] ? 0 : (imaginaries.columns[j].cells[i] ?? ''),
    )
    const imaginary = readColumn(cells, { name: `${real.name} imaginary`.trim() }, 0, false)
    if (imaginary.values.some(Boolean)) return [{ ...real, name: `${real.name} real`.trim() }, imaginary]
    return [j === 0 && !real.name ? { ...real, name: 'Frequency' } : real]
  })
  checkGridSize({ columns: columns.length, cells: columns.length * reals.rowNumbers.length })
  return { ...reals, columns: columns.map((column, j) => ({ ...column, position: j + 1 })) }
}
