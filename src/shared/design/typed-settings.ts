import type { Controller } from '../control/pid'
import { formatShort } from '../format'
import type { Deployment } from '../targets/deployment'
import type { Settings, SettingValue } from '../targets/target'
import { targetSpecSchema, withDefaults } from '../targets/target-spec'
import { controllerSchema } from './design'

/** The controller that runs when one of the target's own numbers is changed, or why there is none. */
export function withSetting(
  deployment: Deployment,
  controller: Controller | undefined,
  key: string,
  value: SettingValue,
): Controller | { error: string } {
  const { target, spec } = deployment
  const before = controller ? deployment.settingsOf(controller) : withDefaults(target, spec.settings)
  const settings: Settings = { ...before, [key]: value }
  const fault = targetSpecSchema.safeParse({ ...spec, settings }).error?.issues[0].message
  if (fault) return { error: fault }
  const changed = deployment.controllerOf(settings)
  if (changed.K === 0) return { error: 'the controller needs a gain that is not 0' }
  if ((changed.Ti ?? 0) < 0 || (changed.Td ?? 0) < 0) return { error: 'the gains must have one sign' }
  const { error } = controllerSchema.safeParse(changed)
  if (error) return { error: `gives a ${String(error.issues[0].path[0])} that ${error.issues[0].message}` }
  // A sign may go over to a setting for the direction.
  const [wanted, taken, former] = [value, deployment.settingsOf(changed)[key], before[key]].map((one) => Math.abs(Number(one)))
  const isTaken = Math.abs(taken - wanted) <= 1e-6 * (wanted || former || 1)
  return isTaken ? changed : { error: `would act as ${formatShort(taken)} in ${target.title}` }
}
