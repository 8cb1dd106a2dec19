// The CPU time and the results of `auto` against those of another checkout, such as the last release.
// Run with `npm run bench -- auto-time FOLDER`.
import { mean, median } from 'simple-statistics'
import { formatTable } from '../src/main/cli/output'
import { versionsToCompare, type Version } from './versions'

interface Turn {
  /** Of a run, on average. */
  milliseconds: number
  error: number
}

const WARM_UP_ROUNDS = 4
const ROUNDS = 30
/** Short turns, so that both versions meet the same load on the machine. */
const EVALUATIONS_PER_TURN = 12_000

const versions = await versionsToCompare()

/** One version's turn: runs with their own seeds, each on a new instance. */
function turn(
  version: Version,
  spec: { name: string; dimension: number },
  round: number,
  withoutHistory: boolean,
  budget?: number,
): Turn {
  const count = budget ? Math.ceil(EVALUATIONS_PER_TURN / budget) : 1
  const seeds = Array.from({ length: count }, (_, n) => 1 + n + round * count)
  const shift = spec.name === 'rastrigin'
  const problems = seeds.map((instance) => version.buildFunction({ spec: { ...spec, shift, instance } }))
  // The first release's name for it.
  const options = { withoutHistory, lastRowOnly: withoutHistory }
  const before = process.cpuUsage()
  const runs = problems.map((problem, n) => version.optimize(problem, { name: 'auto', seed: seeds[n], budget }, options))
  const { user, system } = process.cpuUsage(before)
  return {
    milliseconds: (user + system) / 1000 / count,
    error: mean(runs.map(({ cost }, n) => cost - (problems[n].info.optimum ?? 0))),
  }
}

function compare(nameIn: (round: number) => string, dimension: number, budget?: number): string[] {
  const [without, withHistory] = [true, false].map((withoutHistory) =>
    Array.from({ length: WARM_UP_ROUNDS + ROUNDS }, (_, round) => {
      const inTurn = <Item>(items: Item[]): Item[] => (round % 2 === 0 ? items : items.toReversed())
      return inTurn(
        inTurn(versions).map((version) => turn(version, { name: nameIn(round), dimension }, round, withoutHistory, budget)),
      )
    }).slice(WARM_UP_ROUNDS),
  )
  return [
    String(budget ?? 'default'),
    median(without.map(([ours]) => ours.milliseconds)).toPrecision(2),
    ...[without, withHistory].map((rounds) =>
      median(rounds.map(([ours, theirs]) => ours.milliseconds / theirs.milliseconds)).toFixed(2),
    ),
    ...versions.map((_, k) => median(without.map((turns) => turns[k].error)).toPrecision(3)),
  ]
}

const BUDGETS = [500, 5000, undefined]
const rows = [
  ...[2, 5, 10].flatMap((dimension) =>
    BUDGETS.map((budget) => [`Rastrigin ${dimension}-D`, ...compare(() => 'rastrigin', dimension, budget)]),
  ),
  ...BUDGETS.map((budget) => ['CEC2015 10-D', ...compare((round) => `cec2015-f${1 + (round % 15)}`, 10, budget)]),
]
console.log(formatTable(['Function', 'Budget', 'ms a run', 'Time ratio', 'With history', 'Error', "The other's error"], rows))

const SHORT_RUN = 500

/** The least budget, in steps of 50, that ends as low as the other version's short run, and its time against that run's. */
function catchUp(dimension: number): string[] {
  const spec = { name: 'rastrigin', dimension }
  for (let budget = 100; budget <= 2 * SHORT_RUN; budget += 50) {
    const rounds = Array.from({ length: WARM_UP_ROUNDS + ROUNDS }, (_, round) =>
      versions.map((version, k) => turn(version, spec, round, true, k === 0 ? budget : SHORT_RUN)),
    ).slice(WARM_UP_ROUNDS)
    if (mean(rounds.map(([ours, theirs]) => ours.error - theirs.error)) > 0) continue
    return [String(budget), median(rounds.map(([ours, theirs]) => ours.milliseconds / theirs.milliseconds)).toFixed(2)]
  }
  return ['not reached', '']
}

console.log(`\nTo reach the other's mean error after ${SHORT_RUN} evaluations:`)
console.log(
  formatTable(
    ['Function', 'Budget', 'Time ratio'],
    [2, 3, 5, 7].map((dimension) => [`Rastrigin ${dimension}-D`, ...catchUp(dimension)]),
  ),
)
