import { describe, expect, test } from 'vitest'
import { BATCH } from '../../bench/batch'
import { deploymentOf, parseDesign } from '../../src/shared/design/design'
import { offerFor, suggestDesign } from '../../src/shared/design/offer'
import { tunableDesign } from '../../src/shared/design/tunable'
import { tune } from '../../src/shared/design/tune'
import { levelOf } from '../../src/shared/design/verdict'

const offered = (input, form?) => suggestDesign(parseDesign(input), form)
/** Through JSON, as `suggest` hands it to `tune`; at one corner, which is three times as fast. */
const tuned = (design) => tune(tunableDesign(parseDesign({ ...JSON.parse(JSON.stringify(design)), gainTolerance: 0 }))).result

const HOTEND = { plant: '330 exp(-1.5s)/((70s+1)(4s+1))', operatingPoint: { input: 0, output: 22 } }
const HEATER = {
  plant: '0.65 exp(-12s)/((95s+1)(22s+1))',
  units: { input: '%', output: 'K' },
  operatingPoint: { input: 30, output: 315 },
  evidence: { noise: 0.1, inputRange: [30, 50], outputRange: [315, 328] },
}
const MOTOR = { plant: 'dc-motor', stepSize: 100 }
const drive = (name, settings?) => ({ name, sampleTime: 0.002, outputMin: -12, outputMax: 12, settings })

describe('against the IAE-optimal PI at Ms = 1.59 of Skogestad and Grimholt (2012)', () => {
  test.for([
    ['exp(-s)', 'loadIae', 1.607],
    ['exp(-s)/(s+1)', 'iae', 2.083],
    ['exp(-s)/(s+1)', 'loadIae', 2.036],
    ['exp(-s)/(8s+1)', 'iae', 2.169],
    ['exp(-s)/(8s+1)', 'loadIae', 1.135],
    ['exp(-s)/s', 'loadIae', 15.09],
  ] as const)('the offered ranges for %s hold the optimum of %s', ([plant, objective, published]) => {
    const { K, Ti } = offered({ plant }, 'PI').ranges!
    const { figures } = tuned({ plant, ranges: { K, Ti }, objective, constraints: { ms: 1.59 }, optimizer: { budget: 400 } })
    expect(figures.ms).toBeLessThanOrEqual(1.59)
    // The published figures are known to 1 %.
    expect(figures[objective]).toBeLessThanOrEqual(1.01 * published)
  })

  test.for([
    ['exp(-s)', 1.607],
    ['exp(-s)/(s+1)', 2.036],
    ['exp(-s)/(8s+1)', 1.135],
    ['exp(-s)/s', 15.09],
  ] as const)('the offered PI for %s gives up under a 25th of it for its setpoint response', ([plant, published]) => {
    const { figures, feasible } = tuned(offered({ plant }, 'PI'))
    expect(feasible).toBe(true)
    expect(figures.loadIae).toBeLessThanOrEqual(1.04 * published)
  })
})

test('the batch has 133 plants, and a sample of them passes without a doubt once sampled', () => {
  expect(new Set(BATCH).size).toBe(133)
  for (const plant of [BATCH[2], BATCH[53], BATCH[73], BATCH[120]]) {
    const result = tuned(offered({ plant, target: { name: 'generic', sampleTime: 0.2 } }))
    expect(levelOf(result), plant).toBe('pass')
  }
})

describe('the form', () => {
  test.for([
    ['exp(-s)/(0.05s+1)', /^PI, since derivative action would/],
    ['1/(s+1)^3', /^PID, since derivative action cuts the error after a load by about \d+ %, for \d+ times the noise/],
    ['1/s^2', /^PID, since without derivative action the loop is not stable/],
    ['s/(s+1)^2', /^P, since the zero/],
    ['exp(-3s)/(s-1)', /found no stable loop/],
  ] as const)('for %s is explained, and its noise limited', ([plant, sentence]) => {
    const { design, reason } = offerFor(parseDesign({ plant }))
    expect(reason).toMatch(sentence)
    expect(reason.startsWith(`${design.form},`)).toBe(true)
    expect(design.constraints.noiseGain).toBeGreaterThan(0)
  })

  test('is PI on a controller whose derivative must kick, and PID on one whose need not', () => {
    const formOn = (name) => offered({ ...HEATER, target: { name, sampleTime: 1 } }).form
    expect([formOn('siemens-cont-c'), formOn('siemens-pid-compact')]).toEqual(['PI', 'PID'])
  })

  test('is PI where the log is too noisy for a derivative', () => {
    expect(offered({ ...HEATER, evidence: { ...HEATER.evidence, noise: 1 } }).form).toBe('PI')
  })

  test('does not depend on the units of time and gain', () => {
    const [plain, scaled] = ['exp(-s)/(8s+1)', '-0.001 exp(-1000s)/(8000s+1)'].map((plant) => offered({ plant }))
    expect(scaled.form).toBe(plain.form)
    expect(scaled.constraints.noiseGain! / plain.constraints.noiseGain! / 1000).toBeCloseTo(1, 0.7)
    expect(scaled.ranges!.K![0] / plain.ranges!.K![1] / -1000).toBeCloseTo(1, 0.7)
  })
})

describe('the first answer', () => {
  test('for a logged heater stays within its actuator, and lets noise move it by 3 % at most', () => {
    const design = offered({ ...HEATER, plant: '0.65/((95s+1)(22s+1)(6s+1)^2)' })
    const result = tuned(design)
    expect(levelOf(result)).toBe('pass')
    expect(design.stepSize).toBeGreaterThan(2)
    expect(design.stepSize).toBeLessThanOrEqual(13)
    expect(result.figures.uMax).toBeLessThanOrEqual(70)
    expect(0.1 * result.figures.noiseGain).toBeLessThanOrEqual(3)
  })

  test('for a lag-dominant plant has the derivative on the measurement, and beats the best PI by far', () => {
    const { controller, figures } = tuned(offered({ plant: 'exp(-s)/(8s+1)' }))
    expect(controller).toMatchObject({ c: 0, b: expect.closeTo(0.4, 0.3) })
    expect(figures.loadIae).toBeLessThan(0.6 * 1.135)
  })

  test('for a two-mass drive crosses over near its resonance of 10 rad/s, not far beyond', () => {
    const { controller, figures, feasible } = tuned(offered({ plant: '(s^2+0.2s+25)/(s(s^2+0.4s+100)(0.01s+1))' }))
    expect(feasible).toBe(true)
    expect(figures.crossovers.at(-1)!.frequency).toBeLessThan(35)
    expect(controller.Td ?? 0).toBeLessThan(controller.Ti!)
  })

  test('has a notch where a resonance limits the loop and the controller can have one', () => {
    const plant = '1/(s(0.0001s^2+0.0004s+1))'
    const [low, high] = offered({ plant, target: { name: 'generic', sampleTime: 0.002 } }).ranges!.notchFrequency!
    expect([low < 100, high > 100]).toEqual([true, true])
    expect(offered({ plant, target: { name: 'cmsis-dsp', sampleTime: 0.002 } }).ranges).not.toHaveProperty('notchFrequency')
    expect(offered({ plant: '1/(s^2+0.1s+1)' }).ranges).not.toHaveProperty('notchFrequency')
  })

  test('keeps within the measured band', () => {
    const plant = '1/((s+1)(0.01s+1)^2)'
    const crossover = (evidence?) => tuned(offered({ plant, evidence }, 'PI')).figures.crossovers[0].frequency
    expect(crossover()).toBeGreaterThan(15)
    expect(crossover({ band: [0.1, 30] })).toBeLessThan(6)
  })

  test('heats a hotend with under two degrees of overshoot', () => {
    const result = tuned(offered({ ...HOTEND, stepSize: 188, target: { name: 'klipper' } }))
    expect(levelOf(result)).toBe('pass')
    expect(1.88 * result.figures.overshootPercent).toBeLessThan(2)
  })
})

describe('the step', () => {
  test('is one that the output limits can reach, in the direction that they allow', () => {
    const up = offered({ ...HOTEND, target: { name: 'klipper', outputMax: 0.2 } }).stepSize
    expect(up).toBeGreaterThan(10)
    expect(up).toBeLessThan(0.2 * 330)
    expect(offered({ plant: '-2/(9s+1)^3', target: { name: 'siemens-pid-compact', sampleTime: 1 } }).stepSize).toBeLessThan(0)
  })

  test('stays as it is stated, unless it is out of reach', () => {
    const stepFor = (stepSize) => offered({ ...HOTEND, stepSize, target: { name: 'klipper' } }).stepSize
    expect(stepFor(40)).toBe(40)
    expect(stepFor(400)).toBeLessThan(330)
  })
})

describe("a target's options", () => {
  test.for([
    [
      { ...MOTOR, target: drive('wpilib') },
      { minimumIntegral: -12, maximumIntegral: 12, setpointVia: 'SetSetpoint' },
    ],
    [{ ...MOTOR, target: drive('wpilib', { maximumIntegral: 8 }) }, { maximumIntegral: 8 }],
    [{ ...MOTOR, target: drive('ros2-control') }, { antiwindup_strategy: 'conditional_integration' }],
    [{ ...MOTOR, target: drive('ros2-control', { antiwindup_strategy: 'none' }) }, { antiwindup_strategy: 'none' }],
    [{ ...HOTEND, target: { name: 'esphome', sampleTime: 1 } }, { min_integral: 0 }],
    [
      { plant: 'exp(-5s)/(200s+1)', operatingPoint: { input: 40 }, target: { name: 'rockwell-pide', sampleTime: 1 } },
      { PVEProportional: true },
    ],
  ])('are made sound only where they are unset: %#', ([input, settings]) => {
    expect(offered(input).target!.settings).toMatchObject(settings)
  })
})

test('an option that changes what the present gains do is named', () => {
  const loop = { plant: 'exp(-5s)/(200s+1)', operatingPoint: { input: 40 }, target: { name: 'rockwell-pide', sampleTime: 1 } }
  expect(offerFor(parseDesign({ ...loop, controller: { K: 2, Ti: 200 } })).reason).toContain('shown with PVEProportional = true')
  expect(offerFor(parseDesign(loop)).reason).not.toContain('present gains')
})

test('the present gains stay as they are, and lend the tuned controller neither their kick nor their filter', () => {
  const controller = { K: 1, Ti: 3, Td: 1, Tf: 0.5, c: 1 }
  const design = offered({ plant: '1/(s+1)^3', controller })
  expect(design.controller).toEqual(controller)
  expect(tuned(design).controller).toEqual(expect.not.objectContaining({ Tf: expect.anything() }))
  expect(design.ranges!.c).toEqual([0, 0])
  const typed = parseDesign({ ...HOTEND, target: { name: 'klipper', settings: { pid_Kp: 22, pid_Ki: 1, pid_Kd: 114 } } })
  expect(deploymentOf(suggestDesign(typed))!.present).toEqual(deploymentOf(typed)!.present)
})

test('a value that is given without gains is not tuned', () => {
  const { ranges } = offered({ ...HEATER, target: { name: 'siemens-pid-compact', sampleTime: 1, settings: { PWeighting: 0.7 } } })
  expect(ranges).not.toHaveProperty('b')
  expect(ranges).toHaveProperty('K')
})

describe('a loop that is easy to get wrong', () => {
  const kindsOf = ({ notices }) => notices.map(({ kind }) => kind)

  test.for(['P', 'PD'] as const)('%s on a plant with a long dead time gets all the gain that Ms allows', (form) => {
    // |L| < 2 K at every frequency, so K = 0.1875 keeps Ms within 1.6.
    const result = tuned(offered({ plant: '2 exp(-10s)/(5s+1)' }, form))
    expect(result.controller.K).toBeGreaterThan(0.1875)
    expect([levelOf(result), kindsOf(result)]).toEqual(['doubt', expect.arrayContaining(['shortfall'])])
  })

  test('a little friction does not slow an inertia to its own pace', () => {
    const target = { name: 'wpilib', sampleTime: 0.02, outputMin: -12, outputMax: 12 }
    const { design, reason } = offerFor(parseDesign({ plant: '20/(s(s+0.05))', target }))
    expect(tuned(design).figures.settlingTime).toBeLessThan(3)
    expect(reason).toMatch(/no dead time cannot vouch/)
    expect(offerFor(parseDesign(HEATER)).reason).not.toMatch(/cannot vouch/)
  })

  test('a tiny step does not make an inertia with unknown lags any faster', () => {
    const target = { name: 'arduino-pid-v1', sampleTime: 0.001, outputMin: -12, outputMax: 12 }
    const [large, tiny] = [5, 0.01].map(
      (stepSize) => offered({ plant: '20/(s(0.5s+1))', target, stepSize }).constraints.noiseGain,
    )
    expect(tiny).toBeLessThan(1.5 * large)
  })

  test('a tank with a one-way pump gets no integral action, and ends within its band', () => {
    const target = { name: 'simple-pid', sampleTime: 0.5, outputMin: 0, outputMax: 100 }
    const design = offered({ plant: '0.05 exp(-2s)/s', target, operatingPoint: { input: 0, output: 10 }, stepSize: 50 })
    expect([design.form, levelOf(tuned(design))]).toEqual(['P', 'pass'])
    // A short heat-up is fitted with an integrator too, and that heater does lose heat.
    expect(offered({ plant: '0.05 exp(-2s)/s', target, evidence: { noise: 0.1 } }).form).toMatch(/^PI/)
  })

  test('a derivative that would swamp the integral in 32 bits is left out', () => {
    const target = { name: 'cmsis-dsp', sampleTime: 0.001, outputMin: 0, outputMax: 1 }
    const design = offered({ plant: '200 exp(-10s)/((600s+1)(30s+1))', target, operatingPoint: { input: 0.5, output: 120 } })
    expect([design.form, tuned(design).feasible]).toEqual(['PI', true])
  })

  test.for([1, 3, 4])("a limit cycle at the edge of Marlin's functional range does not trap seed %d", (seed) => {
    const target = { name: 'marlin', settings: { PID_FUNCTIONAL_RANGE: 10 } }
    const plant = '1.4 exp(-2s)/((110s+1)(6s+1))'
    const design = offered({ plant, target, operatingPoint: { input: 0, output: 22 }, stepSize: 190, optimizer: { seed } })
    expect(tune(tunableDesign(design)).result.feasible).toBe(true)
  })

  test('an Ms that the plant forces is said, and is no pass', () => {
    const { design, reason } = offerFor(parseDesign({ plant: 'exp(-1.2s)/(s-1)' }))
    const result = tuned(design)
    expect(reason).toMatch(/needs an Ms of up to/)
    expect([levelOf(result), kindsOf(result)]).toEqual(['doubt', expect.arrayContaining(['fragile'])])
  })
})
