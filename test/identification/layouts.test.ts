import { readFileSync } from 'node:fs'
import path from 'node:path'
import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { identify } from '../../src/shared/identification/identify'
import { readLog } from '../../src/shared/identification/reading/log'
import { selectColumn } from '../../src/shared/identification/signals/columns'
import { withStatedStep } from '../../src/shared/identification/signals/stated-step'
import { timeAxis } from '../../src/shared/identification/signals/time-axis'
import { chooseTime } from '../../src/shared/identification/signals/time-choice'
import { doubtedTimeUnits } from '../../src/shared/identification/signals/time-unit-doubt'
import { InputError } from '../../src/shared/input-error'
import { LAYOUTS } from './layout-writers'
import { csv, evenly, simulate, STEP } from './simulate'

const fixture = (name) => readFileSync(new URL(`../fixtures/layouts/${name}`, import.meta.url))
const repeated = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n')

/** The table, its times in seconds, and each signal's own samples. */
function read(source, options = {}) {
  const remarks = { warnings: [], notes: [] }
  const table = withStatedStep(readLog(source).tables[0], options)
  const time = timeAxis(table, chooseTime(table, options, remarks), options, remarks)
  const samples = (name: RegExp) =>
    [...table.columns.find((column) => name.test(column.name)).values].flatMap((value, i) =>
      Number.isNaN(value) ? [] : [[Number(time[i].toFixed(6)) + 0, value]],
    )
  return { table, time, samples, ...remarks }
}

function expectFit(source, options, expected, tolerance = 0.01) {
  const result = identify(source, options)
  const { gain, lag, delay } = result.models.find(({ kind }) => kind === 'fopdt').parameters
  for (const [i, value] of [gain, lag, delay].entries()) expect(Math.abs(value / expected[i] - 1)).toBeLessThan(tolerance)
  return result
}

test.each([
  ['05-time-column-per-signal.csv', {}, [2, 20, 3]],
  ['05-time-column-per-signal.csv', { time: 3, input: 2, output: 4 }, [2, 20, 3]],
  ['06b-scope-increment.csv', {}, [2, 0.002, 0.0003]],
  ['06c-no-time-column.lvm', {}, [2, 20, 3]],
  ['08a-microseconds.csv', { timeUnit: 'us' }, [2, 0.08, 0.012]],
  ['08b-milliseconds.csv', { timeUnit: 'ms' }, [2, 20, 3]],
  ['10b-heater-test.txt', {}, [200, 20, 3]],
  ['11a-labelled-values.txt', {}, [2, 20, 3]],
  ['11b-printer-report.txt', { sampleTime: 2 }, [2, 40, 6]],
  ['12-row-per-tag.csv', {}, [2, 20, 3]],
  ['14-bracketed-name.csv', { output: 'gyro[0]' }, [2, 20, 3]],
  ['15a-conditional-format.xlsx', {}, [2, 20, 5]],
  ['15b-conditional-date.xlsx', {}, [2, 12_000, 3000]],
  ['15c-cdata-header.xlsx', {}, [2, 1200, 300]],
  ['15d-other-part-names.xlsx', {}, [2, 20, 5]],
])('%s with %j gives its plant', (name, options, expected) => {
  expect(expectFit(fixture(name), options, expected).warnings).toEqual([])
})

describe.each(Object.entries(LAYOUTS))('%s', (_, write) => {
  const level = fc.integer({ min: -9999, max: 9999 }).map((hundredths) => hundredths / 100)
  const logs = fc
    .tuple(
      fc.constantFrom(0.004, 0.25, 1, 60),
      fc.array(fc.tuple(level, level), { minLength: 20, maxLength: 60 }),
      fc.integer({ min: 1, max: 7 }),
    )
    .map(([dt, values, hold]) =>
      values.map(([, y], i) => [Number((i * dt).toFixed(3)), values[i - (i % hold)][0] + 200 * Math.floor(i / 10), y]),
    )
    .map((rows) => rows.map(([t, u, y]) => [t, Number(u.toFixed(2)), y]))

  test('gives back every sample at its time', async () => {
    const changes = (samples) => samples.filter(([, value], i) => value !== samples[i - 1]?.[1])
    await fc.assert(
      fc.property(logs, (rows) => {
        const { samples, warnings } = read(write(rows))
        expect(samples(/(PV|^temperature|^T)$/)).toEqual(rows.map(([t, , y]) => [t, y]))
        expect(changes(samples(/(OP|^pwm|^@)$/))).toEqual(changes(rows.map(([t, u]) => [t, u])))
        expect(warnings).toEqual([])
      }),
      { seed: 7, numRuns: 12 },
    )
  })

  test('damaged, is a table of equal columns or a clear refusal', async () => {
    const text = write(evenly(24, 1).map((t) => [t, t < 5 ? 20 : 30, 25 + t / 8]))
    const piece = fc.constantFrom(...',;\t \n:=/"-@'.split(''), '1e308', 'NaN', '0', 'X_Value', 'pwm: ', 'Time', '12:30:00')
    await fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(text.length), fc.nat(30), piece), { maxLength: 5 }), (edits) => {
        const damaged = edits.reduce((old, [at, cut, added]) => old.slice(0, at) + added + old.slice(at + cut), text)
        let outcome
        try {
          const { table, time, warnings, notes } = read(damaged)
          const lengths = table.columns.flatMap(({ values, cells }) => [values.length, cells.length])
          outcome = { lengths: new Set([time.length, table.rowNumbers.length, ...lengths]).size, said: [warnings, notes].join() }
        } catch (error) {
          if (!(error instanceof InputError)) throw error
          outcome = { lengths: 1, said: error.message }
        }
        expect(outcome).toEqual({ lengths: 1, said: expect.not.stringMatching(/undefined|\[object/) })
      }),
      { seed: 8, numRuns: 40 },
    )
  })
})

describe('signals with times of their own', () => {
  const response = (t) => 25 + (t > 13.4 ? 20 * STEP.fopdt(20)(t - 13.4) : 0)
  const tags = (line) => `Time (s),Tag,Value,Quality\n${repeated(100, line)}`

  test('are fitted at those times, with no warning', () => {
    const log = tags((i) => `${i + 0.4},OP,${i < 10 ? 20 : 30},Good\n${i + 0.5},PV,${response(i + 0.5).toFixed(4)},Good`)
    expect(expectFit(log, {}, [2, 20, 3], 1e-3).warnings).toEqual([])
  })

  test.each(['t1,u,t2,y', 'X,u,X,y', ''])('are told from the header %j by their lengths', (header) => {
    const log = repeated(100, (i) => `${i < 20 ? `${5.2 * i},${i < 2 ? 20 : 30}` : ','},${i},${response(i).toFixed(4)}`)
    expectFit(`${header}\n${log}`, {}, [2, 20, 3], 1e-3)
  })

  test('lose a value of bad quality, and say so', () => {
    const { samples, warnings } = read(tags((i) => `${i}.5,OP,20,Good\n${i},PV,${i === 7 ? '0,Bad' : '5,Good'}`))
    expect(samples(/PV/).map(([, value]) => value)).toEqual(Array(99).fill(5))
    expect(warnings.join()).toMatch(/"PV" such as "Bad"/)
  })

  test('are refused when a clock starts again, or with a sample time', () => {
    expect(() => read(tags((i) => `${i % 60},OP,20,Good\n${i % 60},PV,5,Good`))).toThrow(/"OP" goes back in row 122/)
    expect(() => read(fixture('05-time-column-per-signal.csv'), { sampleTime: 1 })).toThrow(/times of its own/)
  })

  test.each([
    ['a state beside one signal', `time,temp,state\n${repeated(40, (i) => `${i},${i / 3},${i < 9 ? 'idle' : 'heat'}`)}`],
    ['a name beside two signals', `time,name,u,y\n${repeated(40, (i) => `${i},${'ab'[i % 2]},${i >> 3},${i / 3}`)}`],
    ['a second clock of the same rows', `time,u,uptime,y\n${repeated(40, (i) => `${i},${i >> 3},${i + 9.5},${i / 3}`)}`],
    ['a labelled remark in each row', `time,u,y,note\n${repeated(40, (i) => `${i},${i >> 3},${i / 3},mode=1`)}`],
  ])('are not seen in %s', (_, text) => {
    const { columns, rowNumbers } = readLog(text).tables[0]
    expect([columns.map(({ name }) => name).join(), rowNumbers.length]).toEqual([text.split('\n')[0], 40])
  })
})

describe('a log of the output alone', () => {
  const input = (source, options) => read(source, options).samples(/Stated step/)
  const firstStep = (samples) => samples.slice(samples.findIndex(([, value]) => value !== samples[0][1]) - 1).slice(0, 2)

  test('gets its step at the stated time, on a row, between two or at the first', () => {
    const log = fixture('10a-output-only.csv')
    expect(firstStep(input(log, { stepSize: 10, stepTime: 2 }))).toEqual([
      [1, 0],
      [2, 10],
    ])
    expect(firstStep(input(log, { stepSize: -4, stepTime: 2.25, initialInput: 50 }))).toEqual([
      [2, 50],
      [2.25, 46],
    ])
    expect(firstStep(input(log, { stepSize: 10, stepTime: 0, timeUnit: 'min' }))).toEqual([
      [-60, 0],
      [0, 10],
    ])
    expect(read(log, { stepSize: 10, stepTime: 2.25 }).samples(/temp/)).toEqual(read(log).samples(/temp/))
  })

  test('may be one column, or two without names', () => {
    expect(firstStep(input(`temp\n${repeated(20, (i) => i * i)}`, { stepSize: 1, stepTime: 0.25, sampleTime: 0.1 }))).toEqual([
      [0.2, 0],
      [0.25, 1],
    ])
    expect(
      firstStep(
        input(
          repeated(20, (i) => `${i / 2} ${i * i}`),
          { stepSize: 1, stepTime: 3 },
        ),
      ),
    ).toEqual([
      [2.5, 0],
      [3, 1],
    ])
  })

  test('from an oscilloscope steps at the trigger, and its settings are no signals', () => {
    const { table, samples, warnings } = read(fixture('06a-scope-side-header.csv'), { stepSize: 1 })
    expect(table.columns.map(({ name, unit }) => [name, unit])).toEqual([
      ['Time', 's'],
      ['CH1', 'V'],
      ['Stated step', undefined],
    ])
    expect(firstStep(samples(/Stated step/))).toEqual([
      [-0.001, 0],
      [0, 1],
    ])
    expect(warnings.join()).toContain('--step-time')
  })

  test.each([
    [{ stepTime: 1 }, /needs the size/],
    [{ stepSize: 0 }, /other than 0/],
    [{ stepSize: 1, stepTime: 109 }, /before the end of the log/],
    [{ stepSize: 1, input: 'temp' }, /not both/],
  ])('is refused with %j', (options, message) => expect(() => read(fixture('10a-output-only.csv'), options)).toThrow(message))
})

describe('a printer', () => {
  test('without times is taken at a line a second, with a warning', () => {
    expect(expectFit(fixture('11b-printer-report.txt'), {}, [2, 20, 3]).warnings.join()).toMatch(/one a second.*--sample-time/)
  })

  test('whose bed was heated gives the bed', () => {
    const { rows } = simulate({ step: STEP.fopdt(20), gain: 2, delay: 3, times: evenly(100, 1), input: (t) => (t < 10 ? 0 : 30) })
    const log = rows.map(([t, u, y]) => `ok T:${(21 + t / 99).toFixed(2)} /0.00 B:${y.toFixed(2)} /0.00 @:0 B@:${u}`).join('\n')
    expect(expectFit(log, { sampleTime: 1 }, [2, 20, 3]).columns.output).toMatchObject({ name: 'B', unit: '°C' })
  })

  test('in Klipper’s test was off before its first change', () => {
    const { samples } = read(`pwm: 100.300 1.000\npwm: 104.300 0.000\n${repeated(10, (i) => `${100 + i}.000 25.0`)}`)
    expect(samples(/pwm/)).toEqual([
      [100, 0],
      [100.3, 1],
      [104.3, 0],
    ])
  })

  test('in Klipper’s statistics has each heater under its own name', () => {
    const log = repeated(
      10,
      (i) =>
        `Stats ${50 + i}.1: sysload=0.1 heater_bed: target=0 temp=2${i}.5 pwm=0.000 extruder: target=200 temp=9${i}.0 pwm=1.000`,
    )
    expect(read(log).samples(/extruder temp/)[2]).toEqual([52.1, 92])
  })
})

test.each([
  ['08a-microseconds.csv', 'us', /microseconds.*--time-unit/],
  ['08b-milliseconds.csv', 'ms', /milliseconds.*--time-unit/],
])('the bare times of %s are doubted', (name, unit, warning) => {
  const { table, warnings } = read(fixture(name))
  expect(warnings.join()).toMatch(warning)
  expect(doubtedTimeUnits(table.columns[0], {})[0]).toBe(unit)
  expect(read(fixture(name), { timeUnit: 's' }).warnings).toEqual([])
})

test.each([
  ['starts long after the board', (i) => 1523 + 5 * i],
  ['slips by a count', (i) => Math.floor(10.2 * i)],
])('a fast counter that %s is doubted', (_, count) => {
  expect(read(csv(evenly(40, 1).map((i) => [count(i), 1, 2]))).warnings.join()).toMatch(/look like milliseconds/)
})

test('Teleplot’s lines may hold several points, or a curve that has no times', () => {
  const { table, samples } = read(
    repeated(9, (i) => `>u:${20 * i}:1;${20 * i + 10}:2\n>y:${20 * i}:${i}§V\n>v:${i}:0\n>path:3:4|xy`),
  )
  expect(table.columns.map(({ name, unit = '' }) => name + unit).join()).toBe('Timems,u,yV,v')
  expect(samples(/u/).slice(1, 3)).toEqual([
    [0.01, 2],
    [0.02, 1],
  ])
})

test('a clock at the end of a row is not Teleplot’s time and value', () => {
  const log = repeated(12, (i) => `${i % 2 ? 'PV' : 'OP'},${i},2024-03-01T10:00:${10 + (i >> 1)}.000Z`)
  expect(read(`entity_id,state,last_changed\n${log}`).samples(/PV/)[1]).toEqual([1, 3])
})

describe.each<[string, string, (f, re, sign, im) => string]>([
  ['pandas', 'f,H', (f, re, sign, im) => `${f},(${re}${sign}${im}j)`],
  ['NumPy', '', (f, re, sign, im) => ` (${f}+0.0e+00j)  (${re}${sign}${im}j)`],
  ['MATLAB', 'w (rad/s)   G', (f, re, sign, im) => `${f}   ${re} ${sign} ${im}i`],
  ['a spreadsheet', 'Hz;G', (f, re, sign, im) => `${f};${re}${im ? `${sign}${im}i` : ''}`.replaceAll('.', ',')],
  ['a textbook', 'Hz\tG', (f, re, sign, im) => `${f}\t${re}${sign}j${im}`],
])('complex cells as %s writes them', (_, header, line) => {
  const write = (pairs) => [header, ...pairs.map(([re, im], i) => line(i + 1, re, im < 0 ? '-' : '+', Math.abs(im)))].join('\n')
  const part = fc.tuple(fc.integer({ min: -99, max: 99 }), fc.integer({ min: -9, max: 2 })).map(([a, b]) => Number(`${a}e${b}`))
  const lists = fc.array(fc.tuple(part, part.filter(Boolean)), { minLength: 8, maxLength: 20 })

  test('give back both parts', async () => {
    await fc.assert(
      fc.property(lists, (drawn) => {
        const pairs = [[2, 0], [-0.5, -0.5], ...drawn]
        const [frequency, real, imaginary] = readLog(write(pairs)).tables[0].columns
        expect([...frequency.values].map((f, i) => [f, real.values[i], imaginary.values[i]])).toEqual(
          pairs.map((pair, i) => [i + 1, ...pair]),
        )
      }),
      { seed: 10, numRuns: 12 },
    )
  })

  test('damaged, are a table of equal columns or a clear refusal', async () => {
    const text = write(evenly(12, 1).map((i) => [i / 4, -1 - i]))
    const edit = fc.tuple(fc.nat(text.length), fc.nat(20), fc.constantFrom(...',;\t \n()+-j"'.split('')))
    await fc.assert(
      fc.property(fc.array(edit, { maxLength: 5 }), (edits) => {
        const damaged = edits.reduce((old, [at, cut, added]) => old.slice(0, at) + added + old.slice(at + cut), text)
        let lengths = [0]
        try {
          const [{ columns, rowNumbers }] = readLog(damaged).tables
          lengths = [rowNumbers.length, ...columns.map(({ values }) => values.length)]
        } catch (error) {
          if (!(error instanceof InputError)) throw error
        }
        expect(new Set(lengths).size).toBe(1)
      }),
      { seed: 11, numRuns: 30 },
    )
  })
})

test.each([1, 10, 30, 600, 3600, 100.5])('bare times %d apart pass as seconds', (step) => {
  expect(read(csv(evenly(20, step).map((t) => [t, 1, 2]))).warnings).toEqual([])
})

test('an interval without a unit is used with a warning', () => {
  const { time, warnings } = read(`Sample time,100\nu,y\n${repeated(20, (i) => `${i >> 3},${(i * i) / 7}`)}`)
  expect([time[2], warnings.join()]).toEqual([200, expect.stringContaining('--sample-time')])
})

test('a terminal’s colour codes are no part of a log', () => {
  const log = repeated(20, (i) => `\u001b[0;32mt:${i} pwm:1 temp:${i / 4}\u001b[0m`)
  expect(read(Buffer.from(log)).samples(/temp/)[2]).toEqual([2, 0.5])
})

test('an index is part of a name', () => {
  const [table] = readLog(fixture('14-bracketed-name.csv')).tables
  expect(selectColumn(table, 'motor', '--input')).toMatchObject({ position: 2, unit: undefined })
  expect(() => selectColumn(table, 'motor[1]', '--input')).toThrow(/no values in a column/)
})

test('labelled values between spaces keep the numbers of their columns', () => {
  const [table] = readLog(repeated(20, (i) => `time: ${i} pwm: ${i >> 3} temp: ${i / 4}`)).tables
  expect(table.columns.map(({ position, name }) => `${position} ${name}`)).toEqual(['2 time', '4 pwm', '6 temp'])
})

test('each run of an AC analysis is a sheet, in polar or Cartesian form', async () => {
  const value = fc.double({ min: -200, max: 200, noNaN: true }).map((x) => Number(x.toExponential(14)) + 0)
  const run = fc.array(fc.tuple(value, value), { minLength: 2, maxLength: 9 })
  await fc.assert(
    fc.property(run, run, fc.boolean(), (first, second, isPolar) => {
      const cell = (pair) => pair.map((x) => x.toExponential(14)).reduce((a, b) => (isPolar ? `(${a}dB,${b}°)` : `${a},${b}`))
      const body = (pairs, k) =>
        `Step Information: R=${k}K\r\n${pairs.map((pair, i) => `${i + 1}.0e+00\t${cell(pair)}\r\n`).join('')}`
      const { tables, sheets } = readLog(Buffer.from(`Freq.\tV(out)\r\n${[first, second].map(body).join('')}`, 'latin1'))
      expect(sheets).toEqual(['R=0K', 'R=1K'])
      expect(tables.map(({ columns: [, a, b] }) => [...a.values].map((x, i) => [x, b.values[i]]))).toEqual([first, second])
      expect(tables[0].columns.map(({ unit }) => unit)).toEqual(isPolar ? ['Hz', 'dB', '°'] : ['Hz', undefined, undefined])
    }),
    { seed: 9, numRuns: 30 },
  )
})

test.each([
  ['labels', repeated(1100, (i) => `a${i}:1,b:2`), /1,000 columns/],
  ['tags', `time,tag,value\n${repeated(4400, (i) => `${i},a${i % 1100},1`)}`, /1,000 columns/],
  [
    'tags at times of their own',
    `time,tag,value\n${repeated(12_000, (i) => `${60 * i},a${i % 2 ? 0 : i % 1800},1`)}`,
    /10,000,000 cells/,
  ],
])('too many %s are refused', (_, text, message) => expect(() => readLog(text)).toThrow(message))

// Each of these would take hours if any step were quadratic in it.
test.each(['a:1,', 'a:', 'a: b ', 'pwm: ', '(1dB,', '1+', '1:1;', 'a:1|'])('a long run of %j', (unit) => {
  const log = repeated(20, (i) => `t:${i},u:1,y:2`)
  expect(readLog(`${unit.repeat(100_000)}\n${log}`).tables[0].rowNumbers).toHaveLength(20)
})

const folder = process.env.GAINSMITH_MEASUREMENTS
describe.skipIf(!folder)('public files in GAINSMITH_MEASUREMENTS', () => {
  const tableOf = (name) => readLog(readFileSync(path.join(folder, name))).tables[0]

  test('LabVIEW’s, with decimal commas, has two channels 39.0625 µs apart', () => {
    const [time, ...channels] = tableOf('short.lvm').columns
    expect(time.values[1]).toBe(39.0625e-6)
    expect(channels.map(({ unit, values }) => [unit, values.length, values[0]])).toEqual([
      ['Newtons', 10, 0.914018],
      ['m/s^2', 10, 1.204792],
    ])
  })

  test.each([
    ['ltspice-ac.txt', 181, 1, 1e9],
    ['siglent-sds3034x-bode.csv', 143, 10, 120e6],
  ])('%s has its points', (name, count, lowest, highest) => {
    const [{ values }, ...parts] = tableOf(name).columns
    expect([values.length, values[0], values[count - 1] / highest]).toEqual([count, lowest, expect.closeTo(1, 9)])
    expect(parts.map(({ unit }) => unit)).toEqual(['dB', expect.stringMatching(/°|Deg/)])
  })
})
