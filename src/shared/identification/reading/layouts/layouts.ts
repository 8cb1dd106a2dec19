import { normalised, splitText } from '../delimited'
import type { Grid } from '../grid'
import { findTable, withRemarks, type Table } from '../table'
import { readComplexCells } from './complex-cells'
import { readEsphomeLog } from './esphome-log'
import { readHeaterTest } from './heater-test'
import { readLabelledValues } from './labelled-values'
import { labviewSeparator, readLabview } from './labview'
import { readAcAnalysis } from './ltspice'
import { fromOwnClocks } from './own-clocks'
import { asPrinterReport } from './printer-report'
import { readBesideSettings } from './side-settings'
import { readSingleColumn } from './single-column'
import { withStatedInterval } from './stated-interval'
import { fromTagRows } from './tag-rows'
import { readTeleplot } from './teleplot'

/** The tables of a sheet or a text, whatever its layout, and the cells to describe if there are none. */
export interface Reading {
  tables: Table[]
  grid?: Grid
}

export function readText(original: string): Reading {
  const text = normalised(original)
  const separator = labviewSeparator(text)
  const tables = separator ? undefined : readLines(text.split('\n'))
  return tables ? { tables } : readGrid(splitText(text, separator))
}

/** The layouts whose lines are not rows of cells. */
function readLines(lines: string[]): Table[] | undefined {
  const table = readHeaterTest(lines) ?? readEsphomeLog(lines) ?? readTeleplot(lines) ?? readComplexCells(lines)
  if (table) return [table]
  const labelled = readLabelledValues(lines)
  return labelled ? [asPrinterReport(labelled) ?? labelled] : readAcAnalysis(lines)
}

export function readGrid(grid: Grid): Reading {
  const table = readLabview(grid) ?? ordinaryTable(grid)
  return { tables: table ? [{ ...table, sheet: grid.sheet, separator: grid.separator }] : [], grid }
}

function ordinaryTable(grid: Grid): Table | undefined {
  const table = readBesideSettings(grid) ?? readSingleColumn(grid) ?? findTable(grid)
  if (!table) return undefined
  const merged = fromTagRows(table) ?? fromOwnClocks(table)
  if (merged) return withRemarks({ ...merged, strays: table.strays }, table.remarks)
  return withStatedInterval(table, grid) ?? table
}
