import { readFileSync } from 'node:fs'
import { deflateRawSync } from 'node:zlib'
import { strToU8, zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { identify } from '../../src/shared/identification/identify'
import { readLog } from '../../src/shared/identification/reading/log'
import { evenly, simulate, STEP } from './simulate'

const fixture = (name) => readFileSync(new URL(`../fixtures/steptests/${name}.xlsx`, import.meta.url))
const { rows } = simulate({
  step: STEP.fopdt(16),
  gain: 25,
  delay: 4.6,
  times: evenly(60, 2),
  input: (t) => (t < 10 ? 30 : 42.5),
})

function workbook(sheetData, strings = '') {
  return zipSync({
    'xl/workbook.xml': strToU8('<x:workbook><x:sheets><x:sheet name="Log" r:id="a"/></x:sheets></x:workbook>'),
    'xl/_rels/workbook.xml.rels': strToU8('<Relationships><Relationship Id="a" Target="log.xml"/></Relationships>'),
    'xl/sharedStrings.xml': strToU8(`<sst>${strings}</sst>`),
    'xl/log.xml': strToU8(`<worksheet><sheetData>${sheetData}</sheetData></worksheet>`),
  })
}

const body = (cells) => rows.map((row) => `<row>${cells(...row)}</row>`).join('')
const number = (value) => `<c><v>${value}</v></c>`

function expectPlant({ models: [{ parameters }], warnings }) {
  expect(parameters).toEqual({ gain: expect.closeTo(25, 2), lag: expect.closeTo(16, 2), delay: expect.closeTo(4.6, 2) })
  expect(warnings).toEqual([])
}

test('the sheet with the log is found, and its dates and percentages are read as shown', () => {
  const result = identify(fixture('dates'))
  expectPlant(result)
  expect(result.sheet).toBe('Log & data')
  expect(result.columns.input).toEqual({ column: 3, name: 'Valve', unit: '%' })
})

test('one of several runs must be chosen', () => {
  expect(() => identify(fixture('three-runs'))).toThrow(/"Clock", "Duration", "Dates".*--sheet/)
  expect(() => identify(fixture('three-runs'), { sheet: 'Run 4' })).toThrow(/"Run 4"; choose from "Clock"/)
  for (const sheet of ['clock', '2', 'Dates']) expectPlant(identify(fixture('three-runs'), { sheet }))
})

test('dates count from 1904 where the workbook says so', () => {
  expect(readLog(fixture('three-runs')).tables[2].columns[0].cells[0]).toBe('2024-03-01 23:59:20.2500')
})

test('shared strings, rich text and the results of formulas are read', () => {
  const strings = '<si><r><t>Time </t></r><r><t>(min)</t></r><rPh><t>x</t></rPh></si><si><t>u</t></si>'
  const header = '<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="inlineStr"><is><t>y</t></is></c></row>'
  const data = body((t, u, y) => `<c><f>A1+1/30</f><v>${t / 60}</v></c>${number(u)}<c t="str"><f>B1</f><v>${y}</v></c>`)
  expectPlant(identify(workbook(header + data, strings)))
})

test('lines of CSV in one column are split', () => {
  expectPlant(identify(workbook(body((...row) => `<c t="inlineStr"><is><t>${row.join()}</t></is></c>`))))
})

test('formulas without results are named as the cause', () => {
  const data = body((_, u, y) => `<c><f>A1+2</f><v/></c>${number(u)}${number(y)}`)
  expect(() => identify(workbook(data))).toThrow(/formulas have no saved results/)
})

test('a far-off cell is refused before room is made for it', () => {
  expect(() => identify(workbook('<row r="999999999"><c><v>1</v></c></row>'))).toThrow(/more than 1,048,576 rows/)
  expect(() => identify(workbook('<row><c r="XFD1"><v>1</v></c></row>'))).toThrow(/more than 1,000 columns/)
})

test('what is not a whole workbook is refused', () => {
  expect(() => identify(fixture('dates').subarray(0, 3000))).toThrow(/damaged or incomplete/)
  expect(() => identify(zipSync({ 'log.csv': strToU8('1,2,3') }))).toThrow(/zip file but not an xlsx/)
})

test('a workbook that unpacks to too much is refused, whatever size it declares', () => {
  // Packed by zlib, which is quicker, then stored and marked as deflated in both of the entry's headers.
  const bomb = Buffer.from(zipSync({ 'xl/workbook.xml': deflateRawSync(Buffer.alloc(201e6), { level: 1 }) }, { level: 0 }))
  const directory = bomb.lastIndexOf('PK\x01\x02')
  bomb[8] = bomb[directory + 10] = 8
  for (const declared of [201e6, 100]) {
    bomb.writeUInt32LE(declared, directory + 24)
    expect(() => identify(bomb)).toThrow(/unpacks to more than 200 MB/)
  }
})
