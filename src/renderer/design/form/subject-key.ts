import { encode } from '../../../shared/codec'
import { PARAMETER_KEYS, type Controller } from '../../../shared/control/pid'
import type { Design } from '../../../shared/design/design'
import { targetNamed } from '../../../shared/targets/registry'
import { isGainSetting } from '../../../shared/targets/target'

/** A design with its evidence is long, and its key is asked for at every move of a slider. */
const judgedTexts = new WeakMap<Design, string>()

/** Without what bears on no figure: the name, the search, and the present gains with what is left out of them. */
function judgedText({ target, ranges = {}, ...design }: Design): string {
  const settings =
    target && Object.entries(target.settings ?? {}).filter(([key]) => !isGainSetting(targetNamed(target.name).settings[key]))
  return encode([
    { ...design, name: undefined, form: undefined, optimizer: undefined, controller: undefined },
    { ...target, settings: undefined },
    settings,
    PARAMETER_KEYS.map((key) => ranges[key]),
  ])
}

/** Equal for two designs and controllers that have the same figures. */
export function subjectKey(design: Design | undefined, controller: Controller | undefined): string {
  if (design && !judgedTexts.has(design)) judgedTexts.set(design, judgedText(design))
  return `${design && judgedTexts.get(design)}${encode(PARAMETER_KEYS.map((key) => controller?.[key]))}`
}
