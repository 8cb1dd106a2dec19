import { expect, test } from 'vitest'
import traces from '../reference/target-traces.json'
import { simulated } from './support'

test.each(traces)('$name', (trace) => {
  const run = simulated(trace.design, trace.duration, trace.setpoints, trace.loads)
  for (const signal of ['measurement', 'output']) {
    const expected = trace[signal]
    const range = Math.max(...expected) - Math.min(...expected)
    expect(run[signal]).toHaveLength(expected.length)
    const error = Math.max(...expected.map((value, k) => Math.abs(run[signal][k] - value)))
    expect(error / range, signal).toBeLessThan(trace.precision === 'float' ? 1e-4 : 1e-6)
  }
})
