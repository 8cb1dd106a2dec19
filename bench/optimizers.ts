// The tables of auto.md and optimizer-comparison.md in docs/reference.
// Run with `npx tsx bench/optimizers.ts [levitation|auto|tuning|shapes|sphere|overhead] [SEEDS]`.
import { readFileSync } from 'node:fs'
import { median } from 'simple-statistics'
import { parseDesign } from '../src/shared/design/design'
import { tunableDesign } from '../src/shared/design/tunable'
import { tune } from '../src/shared/design/tune'
import { buildFunction, type TestFunction } from '../src/shared/functions/test-function'
import { optimize, type Problem, type RunResult } from '../src/shared/optimizers/driver'
import { OPTIMIZERS } from '../src/shared/optimizers/registry'
import { defaultBudget, type OptimizerSpec } from '../src/shared/optimizers/spec'
import { DEVELOPED_ON, HELD_OUT, instanceOf } from './shaped-functions'

const readJson = (file: string): unknown => JSON.parse(readFileSync(new URL(`../${file}`, import.meta.url), 'utf8'))
const example = (name: string): object => readJson(`resources/examples/${name}.json`) as object
const printRow = (...cells: (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`)

function printHead(...cells: string[]): void {
  console.log()
  printRow(...cells)
  printRow(...cells.map(() => '---'))
}

function designProblem(design: object): TestFunction {
  return buildFunction({ spec: { name: 'design', dimension: 0, design: parseDesign(design) } })
}

function runs(problem: Problem, spec: OptimizerSpec, seeds: number): RunResult[] {
  return Array.from({ length: seeds }, (_, n) => optimize(problem, { ...spec, seed: n + 1 }))
}

/** A run that misses the target counts as endless, so there is a median only if most runs succeed. */
function toTarget(problem: Problem, name: string, target: number, seeds: number): (string | number)[] {
  const counts = runs(problem, { name, target }, seeds).map((run) => (run.stopReason === 'target' ? run.evaluations : Infinity))
  const hits = counts.filter(Number.isFinite)
  const middle = hits.length > seeds / 2 ? Math.round(median(counts.map((count) => Math.min(count, Number.MAX_VALUE)))) : '–'
  return [
    defaultBudget({ name }, problem.lower.length),
    `${hits.length}/${seeds}`,
    middle,
    hits.length > 0 ? Math.max(...hits) : '–',
  ]
}

const TARGET_COLUMNS = ['Budget', 'Reached', 'Median evaluations', 'Slowest success']
const NOMINAL_LEVITATION = { ...example('levitation'), gainTolerance: 0, digits: null }
/** The strict cost of an objective that is `share` above `best`. */
const within = (share: number, best: number): number => -1 / (best * (1 + share))

function levitation(seeds = 25): void {
  printHead('Optimizer', ...TARGET_COLUMNS)
  for (const { name } of OPTIMIZERS)
    printRow(`\`${name}\``, ...toTarget(designProblem(NOMINAL_LEVITATION), name, within(0.01, 0.05794), seeds))
}

/** Each with its title, and the cost to reach. */
function designCases(): [string, object, number][] {
  const rig = example('levitation') as { ranges: object }
  const textbook = readJson('test/reference/optima.json') as { design: { name: string }; bestKnown: { loadIae: number } }[]
  const [sampled, heater] = readJson('test/reference/target-optima.json') as { design: object }[]
  return [
    ['Levitation, nominal: 1 % of 57.94 ms', NOMINAL_LEVITATION, within(0.01, 0.05794)],
    ['Levitation, K ± 2 %, 4 digits: 60.3 ms', rig, within(0, 0.0603)],
    ['Levitation f1: 1 % of −156.003', example('levitation-f1'), -156.003 * 0.99],
    ['Levitation f2: 1 % of −38.8692', example('levitation-f2'), -38.8692 * 0.99],
    ['Levitation f3: 1 % of −13.0901', example('levitation-f3'), -13.0901 * 0.99],
    ...textbook.map(({ design, bestKnown: { loadIae } }): [string, object, number] => [
      `Load IAE, ${design.name}: 1 % of ${loadIae.toPrecision(4)}`,
      design,
      within(0.01, loadIae),
    ]),
    ['Levitation sampled at 1 ms: 2 % of 66.80 ms', sampled.design, within(0.02, 0.066801)],
    ['A saturating heater, IAE: 2 % of 5893', heater.design, within(0.02, 5892.66)],
    [
      'Levitation with b and c: 2 % of 10.21 ms',
      { ...rig, ranges: { ...rig.ranges, b: [0, 1], c: [0, 1] } },
      within(0.02, 0.01021),
    ],
  ]
}

function auto(seeds = 100): void {
  printHead('Problem and target', ...TARGET_COLUMNS)
  for (const [title, design, target] of designCases()) printRow(title, ...toTarget(designProblem(design), 'auto', target, seeds))
}

/** Whole tunings, which are not told the target and decide themselves when to end. */
function tuning(seeds = 100): void {
  printHead('Problem and target', 'Budget', 'Reached', 'Median evaluations', 'Ended early', 'Median seconds')
  for (const [title, design, target] of designCases()) {
    const designs = Array.from({ length: seeds }, (_, n) => tunableDesign(parseDesign({ ...design, optimizer: { seed: n + 1 } })))
    const results = designs.map((each) => tune(each).result)
    printRow(
      title,
      designs[0].optimizer.budget,
      `${results.filter(({ cost }) => cost <= target).length}/${seeds}`,
      Math.round(median(results.map(({ evaluations }) => evaluations))),
      results.filter(({ stopReason }) => stopReason === 'finished').length,
      median(results.map(({ seconds }) => seconds)).toPrecision(2),
    )
  }
}

function shapes(seeds = 50): void {
  const onBound = Object.fromEntries(
    Object.entries(HELD_OUT).filter(([name]) => /^(quadratic|sharp|different|skewed)\b/.test(name)),
  )
  for (const [title, family] of Object.entries({
    'Developed on': DEVELOPED_ON,
    'Held out': HELD_OUT,
    'The minimum on a bound': onBound,
  })) {
    printHead(title, '`auto`: within 500', 'within 5,000', 'median', '`cma-es`: within 500', 'within 5,000', 'median')
    for (const [name, shape] of Object.entries(family)) {
      const cells = ['auto', 'cma-es'].flatMap((optimizer) => {
        const counts = Array.from({ length: seeds }, (_, n) => {
          const run = optimize(
            instanceOf(shape, 5, n, family === onBound),
            { name: optimizer, seed: n + 1, budget: 5000, target: 1e-8 },
            { withoutHistory: true },
          )
          return run.stopReason === 'target' ? run.evaluations : Number.MAX_VALUE
        })
        const middle = median(counts)
        return [
          ...[500, 5000].map((most) => counts.filter((count) => count <= most).length),
          middle <= 5000 ? Math.round(middle) : '–',
        ]
      })
      printRow(name, ...cells)
    }
  }
}

function sphere(seeds = 25): void {
  const problems = [false, true].map((shift) => buildFunction({ spec: { name: 'sphere', dimension: 8, shift } }))
  printHead('Optimizer', 'Sphere', 'Shifted sphere')
  for (const { name } of OPTIMIZERS) {
    const medians = problems.map((problem) => median(runs(problem, { name, budget: 8000 }, seeds).map(({ cost }) => cost)))
    printRow(`\`${name}\``, ...medians.map((value) => value.toExponential(1)))
  }
}

function overhead(seeds = 3): void {
  const rastrigin = buildFunction({ spec: { name: 'rastrigin', dimension: 30 } })
  printHead('Optimizer', 'Evaluations a second on 30-D Rastrigin, with history')
  for (const { name } of OPTIMIZERS) {
    const started = performance.now()
    const done = runs(rastrigin, { name, budget: 300_000, maxSeconds: 1 }, seeds).reduce((sum, run) => sum + run.evaluations, 0)
    printRow(`\`${name}\``, Math.round((1000 * done) / (performance.now() - started)))
  }
}

const TABLES: Record<string, (seeds?: number) => void> = { levitation, auto, tuning, shapes, sphere, overhead }
const [only, seeds] = process.argv.slice(2)
if (only && !TABLES[only]) throw new Error(`Name one of ${Object.keys(TABLES).join(', ')}`)
for (const print of only ? [TABLES[only]] : Object.values(TABLES)) print(seeds ? Number(seeds) : undefined)
