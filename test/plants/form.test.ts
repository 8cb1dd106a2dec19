import { beforeEach, describe, expect, test } from 'vitest'
import { changeForm, loadDesign, setFields, showController, useDesign } from '../../src/renderer/design/design-store'
import { withPresentGains, withRuleBaseline } from '../../src/renderer/design/form/baseline-form'
import { writeControllerForm } from '../../src/renderer/design/form/design-form'
import { adoptFittedPlant, chooseModel, suggestSettings } from '../../src/renderer/design/plant-actions'
import { useMessages } from '../../src/renderer/shell/messages'
import { parseDesign } from '../../src/shared/design/design'
import { EXAMPLE_DESIGNS } from '../../src/shared/design/examples'
import { tunableDesign } from '../../src/shared/design/tunable'
import { PLANT_PRESETS } from '../../src/shared/plants/presets'

const design = () => useDesign.getState().design!
const typePlant = (text: string) => setFields({ 'plant.expression': text })

beforeEach(() => loadDesign(parseDesign(EXAMPLE_DESIGNS[0])))

describe('the design form', () => {
  test.for(Object.keys(PLANT_PRESETS).slice(1))('leaves nothing of levitation behind for %s', (name) => {
    loadDesign(parseDesign(EXAMPLE_DESIGNS[3]))
    showController({ K: 2 })
    chooseModel(name)
    expect(useDesign.getState()).toMatchObject({ issues: [], controller: undefined })
    expect(design()).toMatchObject({ name: PLANT_PRESETS[name].title, objective: 'loadIae', handling: 'strict', digits: 4 })
    expect(design().constraints).not.toHaveProperty('uMax')
    expect(design().ranges).toEqual(tunableDesign(parseDesign({ plant: name })).ranges)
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

  test('keeps a chosen form, and offers it a goal that it can reach', () => {
    chooseModel('fopdt')
    setFields({ 'controller.K': '1', 'controller.Ti': '10' })
    setFields(writeControllerForm('PD'))
    adoptFittedPlant({ num: [2], den: [30, 1], delay: 4 })
    expect(design()).toMatchObject({
      plant: { delay: 4 },
      objective: 'settlingTime',
      ranges: { Ti: null, Td: expect.any(Array) },
    })
  })

  test('holds the present gains while a rule is the baseline', () => {
    chooseModel('fopdt')
    setFields({ 'controller.K': '1', 'controller.Ti': '10' })
    changeForm((form) => withRuleBaseline(withRuleBaseline(form, 'simc', { K: 2.5 }), 'amigo', { K: 3 }))
    expect(design().controller).toEqual({ K: 3 })
    changeForm(withPresentGains)
    expect(design().controller).toEqual({ K: 1, Ti: 10 })
    changeForm((form) => withRuleBaseline(form, 'simc', { K: 2.5 }))
    setFields({ 'plant.fopdt.tau': '20' })
    expect(design().controller).toEqual({ K: 1, Ti: 10 })
  })

  test.for(EXAMPLE_DESIGNS)('tunes $name as its file does', (example) => {
    loadDesign(parseDesign(example))
    expect(tunableDesign(design())).toEqual(tunableDesign(parseDesign(example)))
  })
})
