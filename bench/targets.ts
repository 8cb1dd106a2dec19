// The two deployed loops with known optima, tuned by the built command with default settings on 20 seeds each.
import { median } from 'simple-statistics'
import { formatTable } from '../src/main/cli/output'
import type { TuneResult } from '../src/shared/design/tune'
import { formatNumber, formatSeconds } from '../src/shared/format'
import optima from '../test/reference/target-optima.json'
import { Sandbox } from '../test/support/cli'

const SEEDS = Number(process.argv[2] ?? 20)
const [levitation, hotend] = optima
const continuous = { ...levitation.design, target: undefined }
const PROBLEMS = [
  { name: 'Levitation, continuous', design: continuous, figure: 'settlingTime', best: 0.05965 },
  { name: 'Levitation at 1 ms', design: levitation.design, figure: 'settlingTime', best: levitation.worstCase?.settlingTime },
  { name: 'Klipper hotend', design: hotend.design, figure: 'iae', best: hotend.figures?.iae },
] as const

const sandbox = new Sandbox()
try {
  const runs = PROBLEMS.map((): TuneResult[] => [])
  // The problems take turns, so that a busy moment slows all alike.
  for (let seed = 1; seed <= SEEDS; seed++) {
    for (const [i, { design }] of PROBLEMS.entries())
      runs[i].push((await sandbox.json('tune', sandbox.write('design.json', design), '--seed', String(seed))) as TuneResult)
  }
  const seconds = runs.map((own) => median(own.map((run) => run.seconds)))
  const perCandidate = runs.map((own) => median(own.map((run) => run.seconds / run.evaluations)))
  const rows = PROBLEMS.map(({ name, figure, best = Number.NaN }, i) => [
    name,
    `${runs[i].filter(({ feasible, worstCase }) => feasible && worstCase[figure] <= 1.02 * best).length} of ${SEEDS}`,
    formatSeconds(seconds[i]),
    formatSeconds(Math.max(...runs[i].map((run) => run.seconds))),
    `${formatNumber(seconds[i] / seconds[0], 3)}×`,
    `${formatNumber(perCandidate[i] / perCandidate[0], 3)}×`,
  ])
  console.log(formatTable(['Problem', 'Within 2 %', 'Median', 'Longest', 'Against continuous', 'Per candidate'], rows))
} finally {
  sandbox.remove()
}
