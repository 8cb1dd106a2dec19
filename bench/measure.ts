import { spawnSync } from 'node:child_process'
import path from 'node:path'
import { median } from 'simple-statistics'

/** The median seconds that `work` takes, after one run to warm up. */
export function medianSeconds(work: () => unknown, repeats = 5): number {
  work()
  return median(
    Array.from({ length: repeats }, () => {
      const start = performance.now()
      work()
      return (performance.now() - start) / 1000
    }),
  )
}

/** The first Python that has SciPy; a system's own often has it where the one on the path does not. */
function pythonWithSciPy(): string | undefined {
  return ['python3', '/usr/bin/python3', 'python'].find((python) => spawnSync(python, ['-c', 'import scipy']).status === 0)
}

/** Runs a script of bench/peers on one thread, and returns the JSON that it prints; undefined if its program is missing. */
export function runPeer(script: string, args: string[]): unknown {
  const [program, ...flags] = script.endsWith('.py') ? [pythonWithSciPy()] : ['octave', '--no-gui', '--quiet']
  if (!program) return undefined
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' }
  const { error, status, stdout, stderr } = spawnSync(
    program,
    [...flags, path.join(import.meta.dirname, 'peers', script), ...args].map(String),
    { encoding: 'utf8', env },
  )
  if (error) return undefined
  if (status !== 0) throw new Error(`${script} failed: ${stderr}`)
  return JSON.parse(stdout)
}
