// Time and peak memory at the usual size and at ten times it. Each case runs in a process of its own.
import { execFileSync } from 'node:child_process'
import { formatTable } from '../src/main/cli/output'
import { parseDesign } from '../src/shared/design/design'
import { tunableDesign } from '../src/shared/design/tunable'
import { tune } from '../src/shared/design/tune'
import { formatCount, formatNumber, formatSeconds } from '../src/shared/format'
import { buildFunction } from '../src/shared/functions/test-function'
import { optimize } from '../src/shared/optimizers/driver'
import { medianSeconds } from './measure'

const tuneFile = (file: object): unknown => tune(tunableDesign(parseDesign(file)))
const LIMITS = { uMax: 10, phaseMarginDeg: 45 }

const CASES: { name: string; usual: number; run(size: number): unknown }[] = [
  {
    name: 'Plant order: PID for 1/(s+1)^n, 5,000 evaluations',
    usual: 3,
    run: (order) =>
      tuneFile({ plant: `1/(s+1)^${order}`, constraints: { phaseMarginDeg: 45 }, optimizer: { name: 'de', budget: 5000 } }),
  },
  {
    name: 'Dimension: DE on Rastrigin, 100,000 evaluations',
    usual: 30,
    run: (dimension) =>
      optimize(buildFunction({ spec: { name: 'rastrigin', dimension } }), { name: 'de', N: 100, budget: 100_000 }),
  },
  {
    name: 'Budget: DE on levitation',
    usual: 20_000,
    run: (budget) => tuneFile({ plant: 'maglev', constraints: LIMITS, optimizer: { name: 'de', budget } }),
  },
]

interface Measurement {
  seconds: number
  megabytes: number
}

function measureApart(index: number, size: number): Measurement {
  return JSON.parse(
    execFileSync(process.execPath, [...process.execArgv, import.meta.filename, String(index), String(size)], {
      encoding: 'utf8',
    }),
  ) as Measurement
}

const [caseIndex, caseSize] = process.argv.slice(2).map(Number)
if (caseSize) {
  const seconds = medianSeconds(() => CASES[caseIndex].run(caseSize), 3)
  console.log(JSON.stringify({ seconds, megabytes: Math.round((process.resourceUsage().maxRSS * 1024) / 1e6) }))
} else {
  const rows = CASES.map(({ name, usual }, index) => {
    const [small, large] = [usual, 10 * usual].map((size) => measureApart(index, size))
    return [
      name,
      `${formatCount(usual)} → ${formatCount(10 * usual)}`,
      `${formatSeconds(small.seconds)} → ${formatSeconds(large.seconds)}`,
      `${formatNumber(large.seconds / small.seconds, 3)}×`,
      `${small.megabytes} → ${large.megabytes} MB`,
    ]
  })
  console.log(formatTable(['What grows', 'Size', 'Time', 'Ratio', 'Peak memory'], rows))
}
