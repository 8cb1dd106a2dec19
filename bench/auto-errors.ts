// Whether `auto` ends lower or higher than that of another checkout, on the same instances and seeds.
// Run with `npm run bench -- auto-errors FOLDER`.
import { mean } from 'simple-statistics'
import { formatTable } from '../src/main/cli/output'
import { holmAdjusted, rankSumTest } from '../src/shared/numeric/rank-tests'
import { versionsToCompare } from './versions'

interface Case {
  name: string
  dimension: number
  budget: number
  runs: number
}

const FIRST_SEED = 1001
/** Errors below this are alike, and so are two that agree to four digits: they lie in one basin. */
const SOLVED = 1e-8
const SIGNIFICANT = 0.05

const versions = await versionsToCompare()

function errorsOf({ name, dimension, budget, runs }: Case): number[][] {
  return versions.map(({ buildFunction, optimize }) =>
    Array.from({ length: runs }, (_, n) => {
      const seed = FIRST_SEED + n
      const problem = buildFunction({ spec: { name, dimension, shift: name === 'rastrigin', instance: seed } })
      const { cost } = optimize(problem, { name: 'auto', seed, budget }, { withoutHistory: true })
      return Number(Math.max(SOLVED, cost - (problem.info.optimum ?? 0)).toPrecision(4))
    }),
  )
}

const rastrigin = [2, 3, 5, 10].flatMap((dimension) =>
  [200, 500, 1000, 5000].map((budget): Case => ({ name: 'rastrigin', dimension, budget, runs: 400 })),
)
const cec = [500, 5000, 30_000].flatMap((budget) =>
  Array.from({ length: 15 }, (_, f): Case => ({ name: `cec2015-f${f + 1}`, dimension: 10, budget, runs: 100 })),
)
const cases = [...rastrigin, ...cec]
const errors = cases.map(errorsOf)
const tests = errors.map(([ours, theirs]) => rankSumTest(ours, theirs))
const adjusted = holmAdjusted(tests.map(({ p }) => p))
const rows = cases.map(({ name, dimension, budget }, k) => [
  `${name} ${dimension}-D`,
  String(budget),
  ...errors[k].map((own) => mean(own).toPrecision(3)),
  tests[k].p.toPrecision(2),
  adjusted[k] >= SIGNIFICANT ? '' : tests[k].effect > 0.5 ? 'better' : 'WORSE',
])
console.log(formatTable(['Function', 'Budget', 'Mean error', "The other's", 'p', "After Holm's correction"], rows))
