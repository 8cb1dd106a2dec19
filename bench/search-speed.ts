// Differential evolution on 30-D Rastrigin with its history on, beside SciPy's with the same settings.
import { formatTable } from '../src/main/cli/output'
import { formatCount, formatNumber } from '../src/shared/format'
import { buildFunction } from '../src/shared/functions/test-function'
import { optimize } from '../src/shared/optimizers/driver'
import { medianSeconds, runPeer } from './measure'

const [DIMENSION, N, G] = [30, 300, 300]

const problem = buildFunction({ spec: { name: 'rastrigin', dimension: DIMENSION } })
const seconds = medianSeconds(() => optimize(problem, { name: 'de', N, G, F: 0.7, C: 0.9 })) / (N * G)
const peer = runPeer('rastrigin.py', [DIMENSION, N, G].map(String)) as { seconds: number } | undefined

const rate = (perEvaluation: number): string => formatCount(Math.round(1 / perEvaluation))
console.log(
  formatTable(
    ['Program', 'Evaluations per second', 'Gainsmith is faster by'],
    [
      ['Gainsmith', rate(seconds), ''],
      peer ? ['SciPy', rate(peer.seconds), `${formatNumber(peer.seconds / seconds, 3)}×`] : ['SciPy', 'not installed', ''],
    ],
  ),
)
