import { describe, expect, test } from 'vitest'
import { manualSession } from '../../src/main/workbench/handlers/new-session'
import { PALETTES } from '../../src/shared/charts/palette'
import { sessionPen } from '../../src/shared/charts/pens'
import { baselineOf, parseDesign } from '../../src/shared/design/design'
import { compareSessions } from '../../src/shared/sessions/comparison'
import { QUICK, tunedSession } from '../store/support'

// With Ti = 1 on 1/(s + 1) the loop is K/s: it settles in ln(20)/K, with u_max = K and a phase margin of 90°.
const lag = (K: number, design = {}) => manualSession(parseDesign({ plant: '1/(s+1)', ...design }), { K, Ti: 1 })
const cellsOf = (comparison, key) => [...comparison.parameters, ...comparison.figures].find((row) => row.key === key).cells
const bestOf = (comparison, key) => cellsOf(comparison, key).map(({ best }) => best)
const settingsOf = (...sessions) => Object.fromEntries(compareSessions(sessions).settings.map(({ key, values }) => [key, values]))

describe('the table', () => {
  test('marks the best, and gives the change against the chosen baseline', () => {
    const comparison = compareSessions([lag(2), lag(4), lag(5)], 1)
    expect(cellsOf(comparison, 'settlingTime')).toMatchObject([
      { text: '1.498 s', best: false, change: { text: '+100 %', trend: 'worse' } },
      { text: '748.9 ms', best: false, change: undefined },
      { text: '599.1 ms', best: true, change: { text: '-20.0 %', trend: 'better' } },
    ])
    expect(bestOf(comparison, 'uMax')).toEqual([true, false, false])
    expect(bestOf(comparison, 'delayMargin')).toEqual([true, false, false])
    expect(cellsOf(comparison, 'K').map(({ change }) => change?.text)).toEqual(['-50.0 %', undefined, '+25.0 %'])
    expect(comparison.parameters.map(({ key }) => key)).toEqual(['K', 'Ti'])
  })

  test('marks nothing where all agree, and all of those that tie', () => {
    const comparison = compareSessions([lag(2), lag(4), lag(4)])
    expect(bestOf(comparison, 'phaseMarginDeg')).toEqual([false, false, false])
    expect(bestOf(comparison, 'settlingTime')).toEqual([false, true, true])
  })

  test('never calls an unstable loop, or a run without a result, the best', () => {
    const maglev = (K) => manualSession(parseDesign({ plant: 'maglev' }), { K, Ti: 0.1, Td: 0.02 })
    const comparison = compareSessions([
      maglev(0.01),
      { ...maglev(1), status: 'interrupted', result: undefined },
      maglev(1),
      maglev(2),
    ])
    expect(comparison.figures.filter(({ cells }) => cells[0].best || cells[1].best || cells[2].change)).toEqual([])
    expect(bestOf(comparison, 'gainMarginDown')).toEqual([false, false, false, true])
  })

  test('can show the worst case, where the limits are judged', () => {
    const sessions = [lag(2, { gainTolerance: 0.1, constraints: { uMax: 2.1 } }), lag(2.1, { gainTolerance: 0 })]
    expect(cellsOf(compareSessions(sessions, 0, 'worstCase'), 'uMax')).toMatchObject([
      { text: '2.200', best: false, limitMet: false },
      { text: '2.100', best: true, limitMet: undefined },
    ])
  })

  test('marks a parameter that it shows rounded', () => {
    expect(cellsOf(compareSessions([lag(1.234), lag(Math.PI)]), 'K').map(({ text }) => text)).toEqual(['1.234', '≈ 3.14159'])
  })
})

describe('the settings', () => {
  test('are those that differ, and only those', () => {
    const first = tunedSession({ ...QUICK, name: 'One', constraints: { uMax: 10, ms: 2 } })
    const second = tunedSession({
      ...QUICK,
      constraints: { ms: 2 },
      uncertainty: { gain: 0.1 },
      optimizer: { ...QUICK.optimizer, seed: 7 },
    })
    expect(settingsOf(first, first)).toEqual({})
    expect(settingsOf(first, second)).toEqual({
      'constraints.uMax': ['10', '–'],
      'optimizer.seed': ['1', '7'],
      'uncertainty.gain': ['–', '0.1'],
    })
  })

  test('include one that only one run sets, but not those that an optimizer simply lacks', () => {
    const session = tunedSession()
    const withOptimizer = (optimizer) => ({ ...session, design: { ...session.design, optimizer } })
    const plain = { name: 'de', seed: 1, F: 0.5 }
    expect(settingsOf(withOptimizer(plain), withOptimizer({ ...plain, maxSeconds: 3 }))).toEqual({
      'optimizer.maxSeconds': ['–', '3'],
    })
    expect(settingsOf(withOptimizer(plain), withOptimizer({ name: 'pso', seed: 1, inertia: 1, maxSeconds: 3 }))).toEqual({
      'optimizer.name': ['de', 'pso'],
      'optimizer.maxSeconds': ['–', '3'],
    })
  })

  test.each([
    [{ num: [2], den: [2, 2] }, false],
    ['3/(3 + 3 s)', false],
    ['1/(s+1.000001)', true],
    ['exp(-0.1s)/(s+1)', true],
    ['maglev', true],
  ])('say whether %j is another plant than 1/(s+1)', (plant, differ) => {
    const { plantsDiffer, warnings, settings } = compareSessions([lag(2), lag(2, { plant })])
    expect([plantsDiffer, /plants differ/.test(warnings.join()), settings[0]?.key === 'plant']).toEqual([differ, differ, differ])
  })

  test.each([{ uncertainty: { gain: 0.3 } }, { gainTolerance: 0.1 }])(
    'warn of worst cases over other tolerances: %j',
    (other) => {
      expect(compareSessions([lag(2), lag(2, other)]).warnings).toEqual([expect.stringContaining('tolerances differ')])
    },
  )

  test('warn of settling times in different bands', () => {
    expect(compareSessions([lag(2), lag(2, { band: 0.02 })]).warnings).toEqual([expect.stringContaining('bands differ')])
  })
})

describe('with targets', () => {
  const on = (name, settings, more = {}, design = {}) => {
    const parsed = parseDesign({ plant: '300/(60s+1)', stepSize: 100, ...design, target: { name, ...more, settings } })
    return manualSession(parsed, baselineOf(parsed))
  }
  const klipper = (pid_Kp, more = {}, design = {}) => on('klipper', { pid_Kp, pid_Ki: 0.5, ...more }, {}, design)
  const textsOf = (rows) => Object.fromEntries(rows.map(({ label, cells }) => [label, cells.map(({ text }) => text)]))

  test('their own numbers lead, and the standard form has their real weights', () => {
    const { targetSettings, parameters, warnings } = compareSessions([klipper(10.2), klipper(20.4, { pid_Kd: 51 })])
    expect(textsOf(targetSettings)).toEqual({ pid_Kp: ['10.2', '20.4'], pid_Ki: ['0.5', '0.5'], pid_Kd: ['0', '51'] })
    expect(targetSettings[0].cells[1].change.text).toBe('+100 %')
    expect([textsOf(parameters).K, textsOf(parameters).c[1], warnings]).toEqual([['0.04', '0.08'], '0', []])
  })

  test('settings of one name stay apart, since they mean different things', () => {
    const sessions = [
      on('cmsis-dsp', { Kp: 0.1, Ki: 0.001 }, { sampleTime: 0.1 }),
      on('simple-pid', { Kp: 0.1, Ki: 0.01 }, { sampleTime: 0.1 }),
    ]
    const { targetSettings, parameters, warnings } = compareSessions(sessions)
    expect(textsOf(targetSettings)).toMatchObject({ 'cmsis-dsp: Ki': ['0.001', '–'], 'simple-pid: Ki': ['–', '0.01'] })
    expect(textsOf(parameters).Ti).toEqual(['10 s', '10 s'])
    expect(warnings).toEqual([expect.stringContaining('controllers differ')])
  })

  test('an option counts by its value, written out or not, and the data only by its file', () => {
    const evidence = { fileName: 'a.csv', log: { time: [0, 1], input: [0, 1], output: [0, 1] } }
    expect(settingsOf(klipper(10), klipper(10, { smooth_time: 1, max_power: 1 }))).toEqual({})
    expect(settingsOf(klipper(10), klipper(10, { smooth_time: 2 }, { evidence, alternatives: ['200/(60s+1)'] }))).toEqual({
      'target.settings.smooth_time': ['1', '2'],
      alternatives: ['–', '200/(60s+1)'],
      evidence: ['–', 'a.csv'],
    })
  })

  test('a continuous design is named as such, and is no pass without limits', () => {
    const sessions = [lag(2, { plant: '300/(60s+1)', stepSize: 100 }), klipper(10)]
    expect(settingsOf(...sessions)['target.name']).toEqual(['continuous', 'klipper'])
    expect(compareSessions(sessions).columns.map(({ level }) => level)).toEqual(['unchecked', 'unchecked'])
  })
})

test.each(Object.values(PALETTES))('eight pens differ in both colour and dash', (palette) => {
  const pens = Array.from({ length: 8 }, (_, slot) => sessionPen(palette, slot, ''))
  expect([new Set(pens.map(({ colour }) => colour)).size, new Set(pens.map(({ dash }) => String(dash))).size]).toEqual([8, 8])
})
