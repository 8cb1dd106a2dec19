import type { ControllerForm } from '../control/controller-form'
import { traitsOf } from '../plants/advice/plant-traits'
import { resolvePlant } from '../plants/plant-spec'
import type { Ranges } from '../plants/presets'
import { baselineOf, controllerSchema, deploymentOf, type Design } from './design'
import { limitsFor, objectiveFor, rangesFor } from './offering/goal'
import { settingOf, type Setting } from './offering/setting'
import type { Draft } from './offering/sketch-search'
import { stepSizeFor } from './offering/step-size'
import { structureFor, type Structure } from './offering/structure'
import { addedOptions, withOptions, withSoundOptions } from './offering/target-options'
import { witnessFor, type Witness } from './offering/witness'
import { derivedRanges } from './ranges'
import { reachIssues } from './reach'
import { searchedKeys } from './searched-keys'

export interface Offer {
  design: Design
  /** One sentence on the form that was chosen, and why. */
  reason: string
  /** The target's options that the offer set, such as "min_integral = 0". The gains hold only with them. */
  options: string[]
}

/** Evaluations by the number of parameters that vary, from 1. The offered ranges are narrow, so few are needed. */
const BUDGETS = [300, 400, 700, 1600, 1900, 2200, 2600]
/** Each evaluation of such a plant takes milliseconds. */
const HIGH_ORDER = { poles: 8, budget: 1200 }
/** Taking the proportional term off the setpoint slows the step, so it must divide the load error by this. */
const WORTH_A_SLOWER_STEP = 1.5

/**
 * The design with the form, ranges, objective, limits and step that an engineer would start from. Its plants, its target's
 * stated settings and its present gains stay. So does its step, if the actuator can reach it; 1 counts as no step given,
 * unless `keepsStep`.
 */
export function offerFor(given: Design, chosenForm?: ControllerForm, keepsStep = given.stepSize !== 1): Offer {
  const setting = settingOf(withSoundOptions(given, traitsOf(resolvePlant(given.plant)).sign))
  const structure = structureFor(setting, chosenForm)
  const { form, peak, draft, reason } = structure
  const keeps = keepsStep && reachIssues(given).length === 0
  const stepped = { ...setting.design, form, stepSize: (!keeps && stepSizeFor(setting, draft?.controller)) || given.stepSize }
  const offered = (design: Design): Offer => {
    const options = addedOptions(given, design)
    const caveat = options.length > 0 && baselineOf(given) ? ` The present gains are shown with ${options.join(', ')} too.` : ''
    return { design, reason: reason + caveat, options }
  }
  if (!draft) return offered(withoutDraft(setting, stepped, structure))

  const [design, witness] = witnessed(setting, stepped, draft, peak)
  const ranges = rangesFor(setting, draft.controller, witness?.controller)
  return offered({
    ...design,
    ranges,
    objective: objectiveFor(setting, draft, witness),
    constraints: limitsFor(setting, design, peak, draft, witness),
    handling: 'strict',
    optimizer: withBudget(design.optimizer, ranges, setting.traits.poles.length),
  })
}

export function suggestDesign(design: Design, chosenForm?: ControllerForm): Design {
  return offerFor(design, chosenForm).design
}

/** Also decides on the option that stands in for b, where the target has one. */
function witnessed(setting: Setting, design: Design, draft: Draft, peak: number): [Design, Witness | undefined] {
  // A plant in absurd units gets ranges that the form then marks as faulty.
  if (!controllerSchema.safeParse(draft.controller).success) return [design, undefined]
  const plain = witnessFor(setting, design, draft, peak)
  const other = draft.controller.Ti ? withOptions(design, deploymentOf(design)?.target.withoutSetpointGain) : design
  const priceOf = (witness?: Witness): number =>
    witness && witness.aim < Infinity && witness.overshootPercent <= witness.aim ? witness.cost : Infinity
  if (other === design || priceOf(plain) < WORTH_A_SLOWER_STEP) return [design, plain]
  const weighted = witnessFor(setting, other, draft, peak)
  return weighted && WORTH_A_SLOWER_STEP * priceOf(weighted) <= priceOf(plain) ? [other, weighted] : [design, plain]
}

/** The search gets the derived ranges, which are far wider than a first look. */
function withoutDraft({ isFree }: Setting, design: Design, { form, peak }: Structure): Design {
  const derived = Object.entries(derivedRanges(design, form)).filter(([key]) => isFree(key as keyof Ranges))
  const ranges: Ranges = Object.fromEntries(derived)
  if (ranges.Td && isFree('c')) ranges.c = [0, 0]
  const gain = Math.max(...(ranges.K ?? [1]).map(Math.abs))
  return { ...design, ranges, objective: ranges.Ti ? 'loadIae' : 'settlingTime', constraints: { ms: peak, noiseGain: gain } }
}

function withBudget(optimizer: Design['optimizer'], ranges: Ranges, order: number): Design['optimizer'] {
  if (optimizer.name !== 'auto' || optimizer.budget !== undefined) return optimizer
  const varied = searchedKeys(ranges).length
  return {
    ...optimizer,
    budget: Math.min(BUDGETS[Math.min(varied, BUDGETS.length) - 1], order > HIGH_ORDER.poles ? HIGH_ORDER.budget : Infinity),
  }
}
