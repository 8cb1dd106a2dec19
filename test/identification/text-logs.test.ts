import { describe, expect, test } from 'vitest'
import { identify } from '../../src/shared/identification/identify'
import { MAX_LOG_BYTES, withFieldLabels } from '../../src/shared/identification/options'
import { readNumber } from '../../src/shared/identification/reading/numbers'
import { InputError } from '../../src/shared/input-error'
import { evenly, simulate, STEP } from './simulate'

// Gain 25, lag 16 s and delay 4.6 s, logged every 2 s.
const { rows } = simulate({
  step: STEP.fopdt(16),
  gain: 25,
  delay: 4.6,
  times: evenly(60, 2),
  input: (t) => (t < 10 ? 30 : 42.5),
  offset: 850,
})
const lines = (line) => rows.map(([t, u, y], i) => line(t, u, y.toFixed(4), i))
const log = (header, line = (t, u, y) => `${t},${u},${y}`, footer = '') => [header, ...lines(line), footer].join('\n')
const clean = log('time,u,y')
const comma = (value) => String(value).replace('.', ',')
const iso = (t, start = '2024-03-01T23:59:20Z') => new Date(Date.parse(start) + 1000 * t).toISOString()
const clock = (t, start?) => iso(t, start).slice(11, 19)
const stamped = (stamp, header = 'Stamp;u;y') => log(header, (t, u, y) => `${stamp(t)};${u};${y}`)
const local = (t, locale, options = {}) => new Date(iso(t)).toLocaleString(locale, { timeZone: 'UTC', ...options })
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)))

function expectPlant({ models: [{ kind, parameters }] }, tolerance = 1e-3) {
  expect(kind).toBe('fopdt')
  const ratios = [parameters.gain / 25, parameters.lag / 16, parameters.delay / 4.6]
  for (const ratio of ratios) expect(Math.abs(ratio - 1)).toBeLessThan(tolerance)
}

describe('the same plant, with no option and no warning, from', () => {
  test.each(
    Object.entries({
      'a byte-order mark': bytes(`\ufeff${clean}`),
      'UTF-16 with tabs': Buffer.from(`\ufeff${clean.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`, 'utf16le'),
      'big-endian UTF-16': Buffer.from(`\ufeff${clean}`, 'utf16le').swap16(),
      'zeros after the end': bytes(clean, new Uint8Array(500)),
      'old Mac line ends': clean.replaceAll('\n', '\r'),
      'no header': log(''),
      'a header of column numbers': log('0,1,2'),
      'a data frame without names': log(',0,1,2', (t, u, y, i) => `${i},${t},${u},${y}`),
      'decimal commas': log('Zeit;Stellgröße;Istwert', (t, u, y) => [t, u, y].map(comma).join(';')),
      'a sep line': `sep=;\n${clean.replaceAll(',', ';')}`,
      'quoted decimal commas': log('"t", "u", "y"', (t, u, y) => `"${t}", "${comma(u)}", "${comma(y)}"`),
      'whole lines in quotes': log('"t,u,y"', (t, u, y) => `"${t},${u},${y}"`),
      'spaces, with units': log('# Time (ms)  u (%)  y (K)', (t, u, y) => `  ${1000 * t}   ${u}  ${y}`),
      'spaces and decimal commas': log('', (t, u, y) => [t.toFixed(3), (u + 100).toFixed(3), y].map(comma).join(' ')),
      'tabs for alignment': log('t\t\tu\t\ty', (t, u, y) => `${t}${t < 10 ? '\t\t' : '\t'}${u}\t${y}`),
      'spaces within names': log('Elapsed ms   Heater 1   Water temperature', (t, u, y) => `${1000 * t} ${u} ${y}`),
      'names that cannot be told apart': log('Time (ms) Heater power Water temperature', (t, u, y) => `${1000 * t} ${u} ${y}`),
      'a header with another separator': log('# time_ms, u, y', (t, u, y) => `${1000 * t}\t${u}\t${y}`),
      'settings above the header': log('60,2,1\ntime,u,y'),
      'a sep line and no header': log('sep=,', (t, u, y) => `${t},${u},${(y - 700).toFixed(4)}`),
      'a serial monitor': log('', (t, u, y) => `${iso(t).slice(11, 23)} -> ${u},${y}`),
      'a clock without colons': stamped((t) => iso(t).slice(0, 19).replace(/\D/g, '')),
      'elapsed days': stamped((t) => `${t < 40 ? '0 days' : '1 day'} ${clock(t)}`),
      'a Markdown table': log('| t | u | y |\n|---|---|---|', (t, u, y) => `| ${t} | ${u} | ${y} |`),
      'thousands commas': log('t (ms)\tu\ty', (t, u, y) => [1000 * t, u, +y].map((x) => x.toLocaleString('en')).join('\t')),
      'thousands points': log('t (ms);u;y', (t, u, y) => [1000 * t, u, +y].map((x) => x.toLocaleString('de')).join(';')),
      'thousands spaces': log('t (ms);u;y', (t, u, y) => [1000 * t, u, +y].map((x) => x.toLocaleString('fr')).join(';')),
      'units in cells': log('t,u,y', (t, u, y) => `${t} s,${u} %,${y} °C`),
      'titles and a summary': log(
        'Test 7, "5 inch valve\nSamples,60,2\n\ntime,u,y',
        undefined,
        '\nMean,41.4,1080\nMax,42.5,1162',
      ),
      'comments and blank rows': log('# rig 2\ntime,u,y', (t, u, y, i) => `${i % 9 ? '' : '# 1,2,3\n,,\n'}${t},${u},${y}\n`),
      'a repeated header': log('time,u,y', (t, u, y, i) => `${i === 30 ? 'time,u,y\n' : ''}${t},${u},${y}`),
      'a row of units': log('Time,Valve,Flow\nmin,%,l/min', (t, u, y) => `${t / 60},${u},${y}`),
      'a unit on a second line of its cell': log('"Time\n[h]",u,y', (t, u, y) => `${t / 3600},${u},${y}`),
      'a unit in the name': log('time_ms,u,y', (t, u, y) => `${1000 * t},${u},${y}`),
      'a unit after a slash': log('t/µs,u,y', (t, u, y) => `${1e6 * t},${u},${y}`),
      'index, setpoint, text and quality columns': log(
        'No,Tag,Time,SP,PV,PV quality,OP,Mode',
        (t, u, y, i) => `${i + 1},TIC1,${t},${i < 20 ? 5 : 7},${y},${i % 7 ? 192 : 64},${u},MAN`,
      ),
      'an index without a header': log('', (t, u, y, i) => `${i},${t},${u},${y}`),
      'columns in reverse without a header': log('', (t, u, y) => `${y},${u},${t}`),
      'a controller output named Output': log('Time,PV,Output', (t, u, y) => `${t},${y},${u}`),
      'a step down': log('t,u,y', (t, u, y) => `${t},${-u},−${y}`),
      'a late start': log('t,u,y', (t, u, y) => `${t + 45_000.5},${u},${y}`),
      'the newest row first': ['t;u;y', ...lines((t, u, y) => `${clock(t)};${u};${y}`).reverse()].join('\n'),
      'a clock past midnight': stamped(clock),
      'a twelve-hour clock past one': stamped((t) => clock(t, '2024-03-01T12:59:20Z').replace(/^13/, '1')),
      'minutes and seconds past the hour': stamped((t) => iso(t).slice(14, 21)),
      'ISO stamps': stamped(iso),
      'a change of time zone': stamped((t) => (t < 30 ? iso(t) : iso(t + 3600).replace('Z', '+01:00'))),
      'day-first dates': stamped((t) => local(t, 'en-GB')),
      'month-first dates with AM and PM': stamped((t) => local(t, 'en-US')),
      'German dates': stamped((t) => local(t, 'de')),
      'month names': stamped((t) => local(t, 'en-US', { dateStyle: 'medium', timeStyle: 'medium' })),
      'date and clock apart': log('Date Time u y', (t, u, y) => `${iso(t).slice(0, 10)} ${clock(t)} ${u} ${y}`),
      'Unix seconds': stamped((t) => 1.7e9 + t),
      'Unix milliseconds': stamped((t) => 1.7e12 + 1000 * t),
      "a spreadsheet's date numbers": stamped((t) => (45_352.5 + t / 86_400).toPrecision(15)),
      'stamps beside a count in an unknown unit': log('Stamp,Elapsed,u,y', (t, u, y) => `${iso(t)},${1000 * t},${u},${y}`),
    }),
  )('%s', (_, source) => {
    const result = identify(source)
    expectPlant(result)
    expect(result.warnings).toEqual([])
  })
})

describe('the same plant, with a warning, despite', () => {
  const changed = (row, line) => log('time,u,y', (t, u, y, i) => (i === row ? line(t, u, y) : `${t},${u},${y}`))
  test.each([
    ['a missing output', changed(20, (t, u) => `${t},${u},NaN`), /output is not a number in row 22/],
    ['a missing output at the step', changed(5, (t, u) => `${t},${u},`), /output is not a number in row 7/],
    ['an input logged on change', log('t,u,y', (t, u, y) => `${t},${t === 0 || t === 10 ? u : ''},${y}`), /last value is held/],
    ['an error code', changed(20, (t, _, y) => `${t},-9999,${y}`), /input is far out of range \(-9999\) in row 22/],
    ['a spike', changed(20, (t, u) => `${t},${u},5000`), /output is far out of range/],
    ['text in the first row', changed(0, (t, u) => `${t},${u},warming up`), /Row 2 is left out/],
    ['an unfinished last line', `${clean}120,4`, /Row 62 is left out/],
    ['statistics under a caption', `${clean}\nAverage\n59,41.4,1080\n`, /Row 64 is left out/],
    ['a row out of place', changed(20, (t, u, y) => `${t},${u},${y}\n0,30,850`), /goes back in row 23/],
    ['each row twice', log('t,u,y', (t, u, y) => `${t},${u},${y}\n${t},${u},${y}`), /repeated in 60 rows/],
    ['a coarse clock', stamped((t) => clock(10 * Math.floor((t + 4) / 10))), /spread evenly/],
    ['an unknown unit', log('Time (ticks),u,y'), /"ticks" is unknown/],
    ["a controller's names", log('t,Input,Output', (t, u, y) => `${t},${y},${u}`), /column 3 "Output" is taken as the input/],
  ])('%s', (_, source, warning) => {
    const result = identify(source)
    expectPlant(result)
    expect(result.warnings.join('\n')).toMatch(warning)
  })
})

describe('a question, and the plant once it is answered, for', () => {
  const twoOutputs = log('t,Heater,Temp 1 (°C),Temp 2 (°C)', (t, u, y) => `${t},${u},${y / 3},${y}`)
  const thousands = log(
    't\tu\ty',
    (t, u, y) => `${t}\t${(100 * u).toLocaleString('en')}\t${Math.round(100 * y).toLocaleString('en')}`,
  )
  test.each([
    ['no time column', log('PV;CV', (_, u, y) => `${y};${u}`), /no time column.*--sample-time/, { sampleTime: 2 }],
    ['only an index', log('Sample,u,y', (_, u, y, i) => `${i},${u},${y}`), /no time column/, { sampleTime: 2 }],
    ['unreadable stamps', stamped((t) => `day one +${t}`), /cannot be read as time/, { sampleTime: 2 }],
    ['a clock that is reset', stamped((t) => t % 60), /goes back from 58 s to 0 s in row 32/, { sampleTime: 2 }],
    ['two outputs, by name', twoOutputs, /output must be chosen.*3 "Temp 1.*4 "Temp 2.*--output/, { output: 'temp 2' }],
    ['two outputs, by number', twoOutputs, /output must be chosen/, { time: '1', input: '2', output: '4' }],
    ['a setpoint alone', log('t,Setpoint,PV'), /closed loop/, { input: 'Setpoint' }],
    [
      'a clock of two fields',
      stamped((t) => iso(t).slice(14, 19)),
      /minutes:seconds or hours:minutes.*--time-unit/,
      { timeUnit: 's' },
    ],
    ['1,234', thousands, /"3,000" in row 2.*--decimal/, { decimal: 'point' }],
  ])('%s', (_, source, question, answer) => {
    expect(() => identify(source)).toThrow(question)
    expectPlant(identify(source, answer))
  })
})

test.each([
  ['an empty file', bytes(''), {}, /is empty/],
  ['a header alone', 'time,u,y\n', {}, /no rows of numbers/],
  ['three rows', 't,u,y\n0,0,0\n1,1,0\n2,1,1', {}, /at least 8 rows/],
  ['no input', log('t,y', (t, _, y) => `${t},${y}`), {}, /needs an input and an output/],
  ['a constant output', log('t,u,y', (t, u) => `${t},${u},5`), {}, /output, column 3 "y", never changes/],
  [
    'a constant input beside a third signal',
    log('t,u,y,x', (t, u, y) => `${t},5,${y},${u}`),
    {},
    /no step in the input: column 2/,
  ],
  ['a step in the last row', log('t,u,y', (t, _, y, i) => `${t},${i === 59 ? 1 : 0},${y}`), {}, /too near the end/],
  [
    'bare decimal commas between commas',
    log('t,u,y', (t, u, y) => [t, u.toFixed(1), y].map(comma).join()),
    {},
    /5 cells under 3 names/,
  ],
  [
    'bare thousands commas between commas',
    log('t,u,y', (t, u, y) => `${t},${u},${(+y).toLocaleString('en')}`),
    {},
    /cells (where most have|under)/,
  ],
  ['an unknown column', clean, { input: 'valve' }, /--input.*"valve".*1 "time", 2 "u", 3 "y"/],
  ['one column twice', clean, { input: 'u', output: 'u' }, /three different columns/],
  ['both kinds of time', clean, { time: 'time', sampleTime: 1 }, /not both/],
  ['an old workbook', bytes([0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1]), {}, /\.xls workbook.*CSV or xlsx/],
  ['a picture', bytes([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13, 1, 2]), {}, /not a text file/],
  ['too many bytes', new Uint8Array(MAX_LOG_BYTES + 1), {}, /limit is 50 MB/],
  ['too many rows', '\n'.repeat(1_100_000), {}, /more than 1,048,576 rows/],
])('%s is refused', (_, source, options, message) => {
  expect(() => identify(source, options)).toThrow(InputError)
  expect(() => identify(source, options)).toThrow(message)
})

test.each([
  ['Windows-1252', Buffer.from('Durée (min),Entrée,Température (°C)', 'latin1'), 'Durée (min)'],
  ['Windows-1251', bytes([0xc2, 0xf0, 0xe5, 0xec, 0xff, 0x20, 0x28, 0xec, 0xe8, 0xed, 0x29], ',u,y'), 'Время (мин)'],
  ['Shift JIS', bytes([0x8e, 0x9e, 0x8a, 0xd4, 0x28, 0x95, 0xaa, 0x29], ',u,y'), '時間(分)'],
])('a header in %s keeps its names and its unit', (_, header, name) => {
  const result = identify(
    bytes(
      header,
      log('', (t, u, y) => `${t / 60},${u},${y}`),
    ),
  )
  expectPlant(result)
  expect(result.columns.time.name).toBe(name)
  expect(result.notes.join()).toMatch(/converted from minutes/)
})

test('a coarsely measured output is not taken for the input', () => {
  const { columns } = identify(log('', (t, u, y, i) => `${t},${u + (i % 2) / 10},${40 * Math.round(y / 40)}`))
  expect([columns.input.column, columns.output.column]).toEqual([2, 3])
})

test.each([
  ['1.5e-3', 0.0015],
  ['1,5E+03', 1500],
  ['1.0D2', 100],
  ['.5', 0.5],
  ["1'234.5", 1234.5],
  ['(3.2)', -3.2],
  ['3.2-', -3.2],
  ['１２．５', 12.5],
  ['ON', 1],
  ['1.2.3', undefined],
  ['0x1F', undefined],
  ['1e999', undefined],
  ['constructor', undefined],
  ['-', undefined],
])('%s reads as %s', (text, value) => expect(readNumber(text)?.value).toBe(value))

test('the dialog names its fields in place of flags', () => {
  expect(withFieldLabels('give --time-unit or --time, not --json')).toBe('give “Time unit” or “Time”, not --json')
})
