import { assess } from '../../src/shared/design/assess'
import { baselineOf, deploymentOf, parseDesign } from '../../src/shared/design/design'
import { tunableDesign } from '../../src/shared/design/tunable'
import { tune } from '../../src/shared/design/tune'
import { resolvePlant } from '../../src/shared/plants/plant-spec'
import { simulate } from '../../src/shared/targets/simulate'

export function judged(file) {
  const design = parseDesign(file)
  return assess(design, baselineOf(design)!)
}

export function tuned(file, seed = 1) {
  return tune(tunableDesign(parseDesign({ ...file, optimizer: { ...file.optimizer, seed } }))).result
}

/** Without setpoints, the design's own step. */
export function simulated(file, duration, setpoints?, loads = []) {
  const design = parseDesign(file)
  const deployment = deploymentOf(design)!
  const step = [[0, (design.operatingPoint?.output ?? 0) + design.stepSize]]
  const settings = deployment.settingsOf(baselineOf(design)!)
  return simulate(resolvePlant(design.plant), deployment, settings, { duration, setpoints: setpoints ?? step, loads })
}

export const withSettings = (file, settings) => ({
  ...file,
  target: { ...file.target, settings: { ...file.target.settings, ...settings } },
})

export const messagesOf = ({ notices }, ...kinds) =>
  notices
    .filter(({ kind }) => kinds.length === 0 || kinds.includes(kind))
    .map(({ message }) => message)
    .join('\n')
