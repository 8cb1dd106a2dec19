import { beforeEach, describe, expect, test } from 'vitest'
import {
  changeDesign,
  changeForm,
  loadDesign,
  redo,
  setFields,
  showController,
  showForm,
  showSession,
  showsSessionResult,
  undo,
  useDesign,
} from '../../src/renderer/design/design-store'
import { ownGains, typedOwnGain } from '../../src/renderer/design/form/baseline-form'
import { carriedOver } from '../../src/renderer/design/form/carried'
import { writeControllerForm } from '../../src/renderer/design/form/design-form'
import { withOffer } from '../../src/renderer/design/form/offers'
import { alternativesOf, writeAlternatives } from '../../src/renderer/design/form/plant-context-form'
import { withoutRule, withRule } from '../../src/renderer/design/form/rule-form'
import {
  applyIdentifiedDesign,
  chooseModel,
  chooseTarget,
  keepOwnSettings,
  suggestSettings,
} from '../../src/renderer/design/plant-actions'
import { useMessages } from '../../src/renderer/shell/messages'
import { deploymentOf, parseDesign } from '../../src/shared/design/design'
import { EXAMPLE_DESIGNS } from '../../src/shared/design/examples'
import { offerFor, suggestDesign } from '../../src/shared/design/offer'
import { tunableDesign } from '../../src/shared/design/tunable'
import { formatSeconds, formatShort, parseTypedQuantity } from '../../src/shared/format'
import { resolvePlant } from '../../src/shared/plants/plant-spec'
import { PLANT_PRESETS } from '../../src/shared/plants/presets'
import { TARGETS } from '../../src/shared/targets/registry'

/** The state once the offer has come, as the page's worker brings it. */
function settled() {
  const { awaited, form } = useDesign.getState()
  if (awaited) showForm(withOffer(form, offerFor(awaited.situation, awaited.chosenForm, awaited.keepsStep)))
  return useDesign.getState()
}

const form = () => settled().form
const issues = () => settled().issues
const load = (file) => loadDesign(parseDesign(file))
const carried = () => carriedOver(form(), useDesign.getState().plant!)
const FITTED = {
  plant: '0.65 exp(-12s)/((95s+1)(22s+1))',
  alternatives: ['0.66 exp(-30s)/(103s+1)', { num: [0.6], den: [2000, 110, 1], delay: 11 }, 'heater'],
  units: { input: '%', output: '°C', time: 'min' },
  operatingPoint: { input: 30, output: 41.5 },
  evidence: {
    fileName: 'oven.csv',
    noise: 0.08,
    plant: '0.65 exp(-12s)/((95s+1)(22s+1))',
    log: { time: [0, 1], input: [30, 50], output: [41.5, 41.6] },
  },
}
const design = () => settled().design!
const typePlant = (text: string) => setFields({ 'plant.expression': text })

beforeEach(() => loadDesign(parseDesign(EXAMPLE_DESIGNS[0])))

describe('the design form', () => {
  test.for(Object.keys(PLANT_PRESETS).slice(1))('leaves nothing of levitation behind for %s', (name) => {
    loadDesign(parseDesign(EXAMPLE_DESIGNS[3]))
    showController({ K: 2 })
    chooseModel(name)
    expect(settled()).toMatchObject({ issues: [], controller: undefined })
    expect(tunableDesign(design())).toEqual(
      tunableDesign({ ...suggestDesign(parseDesign({ plant: name })), name: PLANT_PRESETS[name].title }),
    )
  })

  test('keeps the levitation design when a constant changes, and returns to it', () => {
    const opening = design()
    setFields({ 'plant.maglev.beta': '4100' })
    expect(design()).toEqual({ ...opening, plant: { preset: 'maglev', constants: { beta: 4100 } } })
    setFields({ 'plant.maglev.beta': '4000' })
    chooseModel('heater')
    chooseModel('maglev')
    expect(design()).toEqual(opening)
  })

  test('lets offered settings follow the plant, and typed ones stay until asked', () => {
    chooseModel('expression')
    typePlant('1/(s+1)^3')
    const before = design().ranges!
    setFields({ 'ranges.K.0': '1', 'ranges.K.1': '2', 'constraints.ms': '1.3', 'controller.K': '1.5' })
    typePlant('-1/(1000s+')
    typePlant('-1/(1000s+1)^3')
    expect(design()).toMatchObject({ ranges: { K: [1, 2] }, constraints: { ms: 1.3 }, controller: { K: 1.5 } })
    expect(design().ranges!.Ti![0] / before.Ti![0]).toBeCloseTo(1000, -1)

    suggestSettings()
    expect(design()).toMatchObject({
      ranges: { K: [-before.K![1], -before.K![0]] },
      constraints: { ms: 1.6 },
      controller: { K: 1.5 },
    })
    useMessages.getState().messages.at(-1)!.action!.run()
    typePlant('1/(s+1)^4')
    expect(design()).toMatchObject({ ranges: { K: [1, 2] }, constraints: { ms: 1.3 } })
  })

  test('takes the whole offer for a resonant drive, with its notch', () => {
    const fitted = parseDesign({ plant: '100 exp(-0.0005s)/(s(0.00001s^2+0.0001s+1))' })
    applyIdentifiedDesign(fitted)
    expect(tunableDesign(design())).toEqual(tunableDesign(suggestDesign(fitted)))
    expect(design().ranges).toHaveProperty('notchFrequency')
  })

  test('keeps a chosen form, and offers it a goal that it can reach', () => {
    chooseModel('fopdt')
    setFields({ 'controller.K': '1', 'controller.Ti': '10' })
    setFields(writeControllerForm('PD'))
    applyIdentifiedDesign(parseDesign({ plant: { num: [2], den: [30, 1], delay: 4 } }))
    expect(design()).toMatchObject({
      plant: { delay: 4 },
      objective: 'riseTime',
      ranges: { Ti: null, Td: expect.any(Array) },
    })
  })

  test('holds the present gains while a rule is the baseline', () => {
    chooseModel('fopdt')
    setFields({ 'controller.K': '1', 'controller.Ti': '10' })
    changeForm((form) => withRule(withRule(form, 'simc', { K: 2.5 }), 'amigo', { K: 3 }))
    expect([design().controller, settled().controller]).toEqual([{ K: 1, Ti: 10 }, { K: 3 }])
    changeForm(withoutRule)
    expect(settled().controller).toEqual({ K: 1, Ti: 10 })
    changeForm((form) => withRule(form, 'simc', { K: 2.5 }))
    setFields({ 'plant.fopdt.tau': '20' })
    expect(settled().controller).toEqual({ K: 1, Ti: 10 })
  })

  test('lets a rule lapse when a remedy changes the terms', () => {
    chooseModel('fopdt')
    const offered = design()
    changeForm((form) => withRule(form, 'simc', { K: 2.5, Ti: 4, Td: 1 }))
    changeDesign({ ...offered, form: 'PI', ranges: { ...offered.ranges, Td: null } })
    expect([offered.form, settled().controller]).toEqual(['PID', undefined])
  })

  test.for(EXAMPLE_DESIGNS)('tunes $name as its file does', (example) => {
    loadDesign(parseDesign(example))
    expect(tunableDesign(design())).toEqual(tunableDesign(parseDesign(example)))
  })
})

describe('a file in the form', () => {
  const goal = { ranges: { K: [1, 20], Ti: [10, 500] }, form: 'PI', stepSize: 5, lambda: 7, uncertainty: { gain: 0.1 } }
  test.for([
    { ...FITTED, ...goal },
    {
      ...FITTED,
      ...goal,
      target: { name: 'klipper', outputScale: 0.01, settings: { pid_Kp: 22.2, pid_Ki: 1.08, smooth_time: 2, max_power: 0.8 } },
    },
    {
      ...FITTED,
      ...goal,
      controller: { K: 2, Ti: 90 },
      target: {
        name: 'simple-pid',
        sampleTime: 90,
        measurementScale: 10,
        settings: { sample_time: null, proportional_on_measurement: false },
      },
    },
    {
      plant: 'resonant',
      controller: { K: 1, notchFrequency: 10, notchDepth: 0.2 },
      ranges: { K: [1, 2], notchWidth: [0.2, 1] },
      target: { name: 'generic', sampleTime: 0.00025, settings: { method: 'backward-euler' } },
    },
  ])('comes back with every key: %#', (file) => {
    load(file)
    expect(design()).toEqual(parseDesign(file))
  })

  test.for([
    ['0.65 exp(-12s)/((95s+1)(22s+1))', { gain: '0.65', lag1: '95', lag2: '22', delay: '12', zero: '', integrator: '' }],
    ['-0.002(-4s+1) exp(-1s)/(s(8s+1))', { gain: '-0.002', lag1: '8', zero: '-4', integrator: 'on' }],
    ['3/(200s^2+30s+1)', { gain: '3', lag1: '20', lag2: '10', frequency: '' }],
    ['6/((s-0.5)(s^2+s+4))', { gain: '-3', lag1: '-2', frequency: '2', damping: '0.25' }],
  ])('shows the fitted %s by its parts, which can be edited', ([plant, parts]) => {
    load({ plant, evidence: { plant } })
    for (const [part, text] of Object.entries(parts)) expect(form()[`plant.lags.${part}`], part).toBe(text)
    setFields({ 'plant.lags.delay': '1.5 min' })
    const monic = ({ num, den }) => [...num, ...den].map((value) => value / den[0] + 0)
    expect(monic(resolvePlant(design().plant))).toEqual(monic(resolvePlant(plant)).map((value) => expect.closeTo(value, 12)))
    expect(resolvePlant(design().plant).delay).toBe(90)
  })

  test('without ranges is tuned, after an edit, as the edited file would be', () => {
    const file = { plant: '2 exp(-s)/(10s+1)', form: 'PI', objective: 'iae', constraints: { ms: 1.4 } }
    load(file)
    typePlant('2 exp(-3s)/(90s+1)')
    expect(tunableDesign(design())).toEqual(tunableDesign(parseDesign({ ...file, plant: '2 exp(-3s)/(90s+1)' })))
  })

  test('keeps what belongs to a plant in another notation, and leaves it behind for another model', () => {
    load(FITTED)
    setFields(writeAlternatives(alternativesOf(form()).slice(1)))
    chooseModel('expression')
    expect(design()).toMatchObject({ ...FITTED, alternatives: FITTED.alternatives.slice(1) })
    chooseModel('dc-motor')
    expect(Object.keys(FITTED).filter((key) => design()[key] !== undefined)).toEqual(['plant'])
  })
})

describe('a target in the form', () => {
  test.for(TARGETS)('$name can be tuned as soon as it is picked', ({ name, sampleTime, output }) => {
    applyIdentifiedDesign(parseDesign(FITTED))
    chooseTarget(name)
    expect(issues()).toEqual([])
    const { wiring } = deploymentOf(design())!
    expect([wiring.sampleTime, wiring.high]).toEqual([sampleTime.typical, output.fullScale ?? 100])
    expect(wiring.restOutput).toBeCloseTo(0.3 * wiring.high, 10)
  })

  test('gets a step that it can reach, where the file gave none', () => {
    load(EXAMPLE_DESIGNS.find(({ name }) => name.includes('Tank')))
    chooseTarget('rockwell-pide')
    // The outlet valve rests shut, so the level can only fall.
    expect([issues(), design().stepSize < 0]).toEqual([[], true])
  })

  test('takes the present gains in its own numbers, and hands them to the next', () => {
    chooseModel('heater')
    chooseTarget('klipper')
    for (const [key, text] of Object.entries({ pid_Kp: '51', pid_Ki: '0.51' }))
      setFields(typedOwnGain(form(), `gains.klipper.${key}`, text))
    expect(design().target!.settings).toEqual({ pid_Kp: 51, pid_Ki: 0.51 })
    // 51/255 of full power is 20 % for each kelvin.
    chooseTarget('siemens-cont-c')
    expect(ownGains(form())).toMatchObject({ 'gains.siemens-cont-c.GAIN': '20', 'gains.siemens-cont-c.TI': '100000' })
    setFields(typedOwnGain(form(), 'gains.siemens-cont-c.TI', '2 min'))
    changeForm((old) => withRule(old, 'simc', { K: 3 }))
    expect(settled()).toMatchObject({ issues: [], controller: { K: 3 } })
    expect(design().target!.settings).toMatchObject({ GAIN: 20, TI: 120_000 })
    chooseTarget('')
    expect(design().controller).toMatchObject({ K: 20, Ti: 120 })
  })

  test('is offered only what it has, and the rest comes back with the continuous controller', () => {
    const opening = design()
    chooseTarget('arduino-pid-v1')
    expect([Object.keys(design().ranges!), Object.keys(design().controller!)]).toEqual([
      ['K', 'Ti', 'Td'],
      ['K', 'Ti', 'Td'],
    ])
    chooseTarget('')
    expect(design()).toEqual(opening)
  })

  test('shows a result exactly, and it stays the saved one when the present gains are typed', () => {
    load(EXAMPLE_DESIGNS.find(({ name }) => name.includes('Klipper')))
    const settings = { smooth_time: 1, pid_Kp: 9.433, pid_Ki: 0.5618, pid_Kd: 20.97 }
    showSession({
      design: tunableDesign(design()),
      result: { controller: deploymentOf(design())!.controllerOf(settings) },
    } as never)
    setFields(typedOwnGain(form(), 'gains.klipper.pid_Kp', '30'))
    expect(deploymentOf(design())!.settingsOf(useDesign.getState().controller!)).toEqual(settings)
    expect(showsSessionResult(useDesign.getState())).toBe(true)
    setFields({ 'options.klipper.smooth_time': '2' })
    expect(showsSessionResult(useDesign.getState())).toBe(false)
  })

  test('stays for a fitted plant if it can run it', () => {
    chooseModel('heater')
    chooseTarget('klipper')
    setFields({ 'target.outputMax': '0.2' })
    applyIdentifiedDesign(parseDesign({ ...FITTED, controller: { K: 2, Ti: 80 } }))
    expect(design()).toMatchObject({ name: 'oven', target: { name: 'klipper', outputMax: 1 }, controller: { K: 2, Ti: 80 } })
    applyIdentifiedDesign(parseDesign({ plant: '-2/(30s+1)^2' }))
    expect([design().target, design().controller?.K, issues()]).toEqual([undefined, undefined, []])
    expect(useMessages.getState().messages.at(-1)!.text).toMatch(/Klipper cannot run this plant.*heaters only/)
  })
})

describe('changes', () => {
  test('are undone and redone, a preset too, and typing a number is one', () => {
    const opening = design()
    for (const text of ['5', '55']) setFields({ 'constraints.phaseMarginDeg': text })
    load({ plant: 'heater' })
    undo()
    expect(design().constraints.phaseMarginDeg).toBe(55)
    undo()
    expect(design()).toEqual(opening)
    redo()
    redo()
    expect(design().plant).toBe('heater')
  })

  test('to the design leave the other fields as typed', () => {
    setFields({ 'plant.maglev.tau': '0,5 ms' })
    const before = design()
    const wanted = parseDesign({ ...before, target: { name: 'generic', sampleTime: 0.002 }, constraints: { ms: 2 } })
    changeDesign(wanted)
    expect([design(), form()['plant.maglev.tau']]).toEqual([wanted, '0,5 ms'])
    undo()
    expect(design()).toEqual(before)
  })

  test('of plant announce an output range that was typed, and a penalty', () => {
    chooseTarget('generic')
    setFields({ 'target.outputMax': '12', handling: 'penalty' })
    chooseModel('heater')
    expect(carried()).toEqual(['the penalty', 'the output range and scaling'])
  })

  test('of plant leave a limit in volts behind, and announce what stays', () => {
    setFields({ 'limited.uMax': 'off' })
    setFields({ 'limited.uMax': 'on', 'constraints.phaseMarginDeg': '50' })
    chooseModel('heater')
    expect(design().constraints.uMax).not.toBe(10)
    expect([design().constraints.phaseMarginDeg, carried()]).toEqual([50, ['the limit on Phase margin']])
    keepOwnSettings()
    setFields({ 'plant.heater.tauH': '150' })
    expect(carried()).toEqual([])
    setFields({ 'plant.heater.gain': '70' })
    expect(carried()).toEqual(['the limit on Phase margin'])
  })
})

describe('units', () => {
  test.for([
    ['100 ms', 's', 0.1],
    ['2min', 's', 120],
    ['1,5 h', 's', 5400],
    ['2e2 us', 's', 0.0002],
    ['1.5 s', 'ms', 1500],
    ['20 dB', '×', 10],
    ['45°', '°', 45],
    ['2 m', 's', { error: expect.stringContaining('2 min') }],
    ['1 min 30 s', 's', { error: expect.any(String) }],
    ['2 min', 'V', { error: expect.stringContaining('must be a number') }],
  ])('%s in a field of %s', ([text, unit, value]) => expect(parseTypedQuantity(text, unit)).toEqual(value))

  test('a gain margin is taken in decibels, downwards with either sign', () => {
    setFields({
      'limited.gainMarginUp': 'on',
      'constraints.gainMarginUp': '20 dB',
      'limited.gainMarginDown': 'on',
      'constraints.gainMarginDown': '20 dB',
    })
    expect(design().constraints).toMatchObject({ gainMarginUp: 10, gainMarginDown: 0.1 })
  })

  test('long times are shown in minutes and hours, or as preferred', () => {
    expect([0.25, 590, 900, 18_000].map((time) => formatSeconds(time, formatShort))).toEqual(['250 ms', '590 s', '15 min', '5 h'])
    expect([0.99999, -0.99999e-3, 0.9994].map((time) => formatSeconds(time))).toEqual(['1.000 s', '-1.000 ms', '999.4 ms'])
    expect(formatSeconds(0.99999, undefined, 'ms')).toBe('1000 ms')
    expect([90, 0.002].map((time) => formatSeconds(time, formatShort, 'min'))).toEqual(['1.5 min', '2 ms'])
  })
})
