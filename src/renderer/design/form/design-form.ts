import type { Controller } from '../../../shared/control/pid'
import { controllerSchema, parseDesign, type Design } from '../../../shared/design/design'
import { tunableDesign } from '../../../shared/design/tunable'
import { knownKeys, parseInput, type Issue } from '../../../shared/input-error'
import { FormReader, type FormValues } from '../../controls/form-values'
import { readController, readRanges, writeController, writeRanges } from './controller-form'
import { readGoal, writeGoal } from './goal-form'
import { readOptimizer, writeOptimizer } from './optimizer-form'
import { plantOfForm, readPlant, writePlant } from './plant-form'
import { readUncertainty, writeUncertainty } from './uncertainty-form'

export function writeDesign(design: Design): FormValues {
  return {
    name: design.name ?? '',
    ...writePlant(design.plant),
    ...writeUncertainty(design),
    ...writeController('controller', design.controller),
    ...writeRanges(design),
    ...writeGoal(design),
    ...writeOptimizer(design.optimizer),
  }
}

/** A design may be valid, and so be drawn, while its issues keep it from being tuned. */
export function readDesign(values: FormValues): { design?: Design; issues: Issue[] } {
  const reader = new FormReader(values)
  const input = {
    name: reader.text('name') || undefined,
    plant: readPlant(reader),
    uncertainty: readUncertainty(reader, plantOfForm(values)),
    controller: readController(reader, 'controller'),
    ranges: readRanges(reader),
    ...readGoal(reader),
    optimizer: readOptimizer(reader),
  }
  const design = reader.validated(() => parseDesign(input))
  if (design) reader.validated(() => tunableDesign(design))
  return { design, issues: reader.issues }
}

const adjustedSchema = knownKeys({ adjusted: controllerSchema })

export function readAdjusted(values: FormValues): { controller?: Controller; issues: Issue[] } {
  const reader = new FormReader(values)
  const adjusted = readController(reader, 'adjusted')
  return { controller: reader.validated(() => parseInput(adjustedSchema, { adjusted }).adjusted), issues: reader.issues }
}
