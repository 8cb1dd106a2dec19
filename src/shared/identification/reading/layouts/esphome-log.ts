import { splitText } from '../delimited'
import { findTable, type Table } from '../table'
import { fromTagRows } from './tag-rows'

const STATE =
  /^\[([\d:.]{8,15})\]\[[DV]\]\[sensor:\d{1,5}\]: '([^\t"]{1,100})'(?:: Sending state| >>) (\S{1,40}) ?([^\t"]{0,20}?)(?: ?with -?\d+ decimals of accuracy)?$/

/** The sensors' states in an ESPHome log, as a row for each tag. Nothing if the text has none. */
export function readEsphomeLog(lines: string[]): Table | undefined {
  if (!lines.some((line) => line.includes('[sensor:'))) return undefined
  const rows = lines.map((line) => STATE.exec(line.trim())?.slice(1).join('\t') ?? '')
  if (!rows.some(Boolean)) return undefined
  const table = findTable(splitText(['Time\tTag\tValue\tUnit', ...rows].join('\n'), '\t'))
  // The header is no line of the file.
  return table && fromTagRows({ ...table, rowNumbers: table.rowNumbers.map((row) => row - 1) })
}
