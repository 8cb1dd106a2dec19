import { adviceFor } from '../src/shared/plants/advice/advice'
import { resolvePlant } from '../src/shared/plants/plant-spec'

// Ranges are derived at each keystroke in a plant's field, so this shows how that grows with the plant.
const PLANTS = [
  '1/(s+1)^4',
  '2 exp(-0.5s)/((10s+1)(s+1)^2)',
  'exp(-s)/(s-1)',
  '1/((3600s+1)(s+1)(1e-6s+1))',
  '1/(s+1)^40',
  'exp(-s)/((s^2+0.1s+1)^10 (s^2+0.1s+4)^10)',
]
const RUNS = 20

function millisecondsFor(text: string): number {
  const plant = resolvePlant(text)
  const times = Array.from({ length: RUNS }, (_, run) => {
    // Another gain each time, since answers are remembered.
    const num = plant.num.map((coefficient) => coefficient * (run + 1))
    const started = performance.now()
    adviceFor({ ...plant, num })
    return performance.now() - started
  })
  return Math.min(...times)
}

const results = PLANTS.map((plant) => ({ plant, milliseconds: millisecondsFor(plant) }))
console.table(
  results.map(({ plant, milliseconds }) => ({
    plant,
    'ms to derive': Number(milliseconds.toPrecision(2)),
    'against the first': Number((milliseconds / results[0].milliseconds).toPrecision(2)),
  })),
)
