// One levitation evaluation on one thread, beside SciPy and Octave on the same uniformly random candidates.
import { formatTable } from '../src/main/cli/output'
import { createLoop } from '../src/shared/control/create-loop'
import { LinearLaw } from '../src/shared/control/linear-law'
import { pidLaw, toPid, type Controller, type Pid } from '../src/shared/control/pid'
import { parseDesign } from '../src/shared/design/design'
import { SearchSpace } from '../src/shared/design/search-space'
import { tunableDesign } from '../src/shared/design/tunable'
import { formatNumber, formatSeconds } from '../src/shared/format'
import { Random } from '../src/shared/numeric/random'
import { resolvePlant } from '../src/shared/plants/plant-spec'
import { Sandbox } from '../test/support/cli'
import { medianSeconds, runPeer } from './measure'

/** Settling time, u_max and phase margin; null if unstable. */
type Outcome = number[] | null

const CANDIDATES = 1000
const PASSES = 40

const design = tunableDesign(parseDesign({ plant: 'maglev' }))
const space = new SearchSpace({ ...design, digits: null })
const random = new Random(1)
const controllers: Controller[] = Array.from({ length: CANDIDATES }, () =>
  space.controllerAt(space.lower.map((low, i) => low + random.uniform() * (space.upper[i] - low))),
)
const pids = controllers.map(toPid)
const loop = createLoop(resolvePlant(design.plant), design)
const law = new LinearLaw()

function evaluate(pid: Pid): Outcome {
  return loop.close(pidLaw(pid, 1, law))
    ? [loop.figure('settlingTime'), loop.figure('uMax'), loop.figure('phaseMarginDeg')]
    : null
}

const ours = pids.map(evaluate)
const seconds = medianSeconds(() => Array.from({ length: PASSES }, () => pids.map(evaluate))) / (PASSES * CANDIDATES)
const stable = ours.filter((outcome) => outcome !== null).length

function peerRow(name: string, script: string, file: string): string[] {
  const peer = runPeer(script, [file]) as { seconds: number; figures: Outcome[] } | undefined
  if (!peer) return [name, 'not installed', '', '', '']
  const verdicts = ours.filter((outcome, i) => (outcome === null) === (peer.figures[i] === null)).length
  const off = (figure: number): number =>
    ours.filter((outcome, i) => outcome && !(Math.abs((peer.figures[i]?.[figure] ?? 0) / outcome[figure] - 1) <= 0.05)).length
  return [
    name,
    formatSeconds(peer.seconds),
    `${formatNumber(peer.seconds / seconds, 3)}×`,
    String(verdicts),
    [0, 1, 2].map(off).join(', '),
  ]
}

const sandbox = new Sandbox()
try {
  const file = sandbox.write(
    'candidates.json',
    pids.map(({ K, Ti, Td, Tf }) => [K, Ti, Td, Tf]),
  )
  console.log(`${CANDIDATES} candidates, ${stable} of them stable`)
  console.log(
    formatTable(
      ['Program', 'Per candidate', 'Gainsmith is faster by', 'Same verdict', 'Over 5 % off: settling, u_max, margin'],
      [
        ['Gainsmith', formatSeconds(seconds), '', '', ''],
        peerRow('SciPy', 'levitation.py', file),
        peerRow('Octave', 'levitation.m', file),
      ],
    ),
  )
} finally {
  sandbox.remove()
}
