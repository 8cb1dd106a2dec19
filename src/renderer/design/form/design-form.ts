import { formWith, hasDerivative, hasIntegral, type ControllerForm } from '../../../shared/control/controller-form'
import type { Controller } from '../../../shared/control/pid'
import { controllerSchema, parseDesign, type Design } from '../../../shared/design/design'
import { tunableDesign } from '../../../shared/design/tunable'
import type { Issue } from '../../../shared/input-error'
import { knownKeys, parseInput } from '../../../shared/schema'
import { FormReader, isWithin, ON, unlessEmpty, type FormValues } from '../../controls/form-values'
import { givenOfForm } from './baseline-form'
import { readController, readRanges, writeController, writeRanges } from './controller-form'
import { readGoal, writeGoal } from './goal-form'
import { readOptimizer, writeOptimizer } from './optimizer-form'
import { readPlantContext, writePlantContext } from './plant-context-form'
import { plantOfForm, readPlant, writePlant } from './plant-form'
import { readTarget, writeTarget } from './target-form'
import { readUncertainty, writeUncertainty } from './uncertainty-form'

export function writeDesign(design: Design): FormValues {
  return {
    name: design.name ?? '',
    ...writePlant(design.plant, design.evidence?.plant !== undefined),
    ...writePlantContext(design),
    ...writeTarget(design.target),
    form: design.form ?? '',
    ...writeUncertainty(design),
    ...writeController('controller', design.controller),
    ...writeRanges(design),
    ...writeGoal(design),
    ...writeOptimizer(design.optimizer),
  }
}

export function controllerFormOf(form: FormValues, given = givenOfForm(form)): ControllerForm {
  const has = (key: 'Ti' | 'Td'): boolean => form[`tuned.${key}`] === ON || (form[`omitted.${key}`] !== ON && Boolean(given[key]))
  return formWith(has('Ti'), has('Td'))
}

export function writeControllerForm(form: ControllerForm): FormValues {
  const fields = (key: string, has: boolean): FormValues => ({
    [`tuned.${key}`]: has ? ON : '',
    [`omitted.${key}`]: has ? '' : ON,
  })
  return { ...fields('Ti', hasIntegral(form)), ...fields('Td', hasDerivative(form)) }
}

/** A design may be valid, and so be drawn, while its issues keep it from being tuned. */
export function readDesign(values: FormValues): { design?: Design; issues: Issue[] } {
  const reader = new FormReader(values)
  const given = givenOfForm(values)
  // The ranges say the same, so the key is only kept from a file.
  const keepsForm = values.form === controllerFormOf(values, given) && (reader.isOn('tuned.K') || given.K !== undefined)
  const input = {
    name: reader.text('name') || undefined,
    plant: readPlant(reader),
    uncertainty: readUncertainty(reader, plantOfForm(values)),
    ...readPlantContext(reader),
    target: readTarget(reader),
    form: keepsForm ? values.form : undefined,
    controller: unlessEmpty(Object.entries(readController(reader, 'controller'))),
    ranges: readRanges(reader, given),
    ...readGoal(reader),
    optimizer: readOptimizer(reader),
  }
  const design = reader.validated(() => parseDesign(input))
  if (design) reader.validated(() => tunableDesign(design))
  return { design, issues: reader.issues.map(inWordsOfForm) }
}

/** Messages name the keys of a design file, which the form does not show. */
const FORM_WORDS: [RegExp, string][] = [
  [/target\.outputMin and outputMax/g, 'the output limits'],
  [/a negative target\.outputScale/g, 'a negative output scaling'],
  [/(target\.)?outputScale/g, 'the output scaling'],
  [/(target\.)?outputMin/g, 'the lower limit'],
  [/(target\.)?outputMax/g, 'the upper limit'],
  [/operatingPoint\.input/g, 'resting there'],
  [/a value under "controller"/g, 'a value among the present gains'],
  [/needs a notchFrequency/g, 'needs a notch frequency'],
  [/target\.settings has gains too/g, "the controller's own gains are given too"],
]

export function inWordsOfForm({ path, message }: Issue): Issue {
  const quotesUser = isWithin(path, 'plant') || isWithin(path, 'alternatives')
  return { path, message: quotesUser ? message : FORM_WORDS.reduce((text, words) => text.replace(...words), message) }
}

const adjustedSchema = knownKeys({ adjusted: controllerSchema })

export function readAdjusted(values: FormValues): { controller?: Controller; issues: Issue[] } {
  const reader = new FormReader(values)
  const adjusted = readController(reader, 'adjusted')
  return { controller: reader.validated(() => parseInput(adjustedSchema, { adjusted }).adjusted), issues: reader.issues }
}
