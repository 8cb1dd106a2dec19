// What dead time costs: each kind of work with the delay, beside the same work on the same plant without it.
import { formatTable } from '../src/main/cli/output'
import { createLoop } from '../src/shared/control/create-loop'
import type { Figures } from '../src/shared/control/figures'
import { allFigures } from '../src/shared/control/loop'
import { pidLaw, toPid, type Controller } from '../src/shared/control/pid'
import type { Plant } from '../src/shared/control/plant'
import { simulateSaturation } from '../src/shared/control/saturation'
import { parseDesign } from '../src/shared/design/design'
import { tunableDesign } from '../src/shared/design/tunable'
import { tune } from '../src/shared/design/tune'
import { formatNumber, formatSeconds } from '../src/shared/format'
import { medianSeconds } from './measure'

const STEP = { band: 0.05, stepSize: 1 }
const PASSES = 200
const LAG: Plant = { num: [1], den: [1, 1], delay: 1 }
const PID: Controller = { K: 0.8, Ti: 1, Td: 0.35 }

function equalLags(order: number): Plant {
  const den = [1]
  for (let k = 1; k <= order; k++) den.push((den[k - 1] * (order - k + 1)) / k)
  return { ...LAG, den }
}

function tuning(objective: string): (plant: Plant) => number {
  return (plant) => medianSeconds(() => tune(tunableDesign(parseDesign({ plant, objective, constraints: { ms: 1.6 } }))), 3)
}

function everyFigure(plant: Plant, controller: Controller): Figures {
  const loop = createLoop(plant, STEP)
  return allFigures(loop, loop.close(pidLaw(controller)))
}

function figures(controller: Controller, passes = PASSES): (plant: Plant) => number {
  return (plant) => medianSeconds(() => Array.from({ length: passes }, () => everyFigure(plant, controller))) / passes
}

function saturation(controller: Controller, horizon: number): (plant: Plant) => number {
  return (plant) => medianSeconds(() => simulateSaturation(plant, toPid(controller), { limit: 1.1, stepSize: 1, horizon }), 11)
}

const cases: [name: string, plant: Plant, seconds: (plant: Plant) => number][] = [
  ['Default tuning for load IAE, Ms ≤ 1.6', LAG, tuning('loadIae')],
  ['Default tuning for IAE, Ms ≤ 1.6', LAG, tuning('iae')],
  ['Default tuning for settling time, Ms ≤ 1.6', LAG, tuning('settlingTime')],
  ['A new loop and all its figures', LAG, figures(PID)],
  ['  at delay/lag 0.001', { ...LAG, delay: 0.001 }, figures({ K: 4, Ti: 0.5, Td: 0.03 })],
  ['  at delay/lag 100', { ...LAG, delay: 100 }, figures({ K: 0.2, Ti: 40, Td: 1 })],
  ['  at plant order 4', equalLags(4), figures({ K: 0.3, Ti: 2, Td: 0.5 })],
  ['  at plant order 40', equalLags(40), figures({ K: 0.3, Ti: 20, Td: 5 }, 10)],
  ['  at the work limit', LAG, figures({ K: 1.5707, Ti: 1 }, 1)],
  ['Saturation, with and without anti-windup', LAG, saturation(PID, 20)],
  ['  at the work limit', LAG, saturation({ ...PID, K: 8 }, 1e4)],
]

const rows = cases.map(([name, plant, seconds]) => {
  const [delayed, rational] = [seconds(plant), seconds({ ...plant, delay: 0 })]
  return [name, formatSeconds(delayed), formatSeconds(rational), `${formatNumber(delayed / rational)}×`]
})
console.log(formatTable(['exp(-s)/(s + 1), unless said otherwise', 'With dead time', 'Without', 'Ratio'], rows))
