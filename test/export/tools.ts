import { spawnSync } from 'node:child_process'
import references from '../reference/loops.json'
import { parseDesign } from '../../src/shared/design/design'
import { Sandbox } from '../support/cli'

const works = (command: string, ...args: string[]) => spawnSync(command, args).status === 0

export const hasGcc = works('gcc', '--version')
export const hasOctave = works('octave-cli', '--version')
/** The first Python on the path need not be the one with SciPy. */
export const python = ['/usr/bin/python3', 'python3', 'python'].find((command) => works(command, '-c', 'import scipy'))

export const STRICT_C = ['-std=c99', '-pedantic', '-Wall', '-Wextra', '-Werror', '-Wshadow', '-Wconversion', '-Wdouble-promotion']

/** Standard output; a failure throws with standard error. */
export function run(directory: string, command: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd: directory,
    env: { ...process.env, OPENBLAS_NUM_THREADS: '1' },
    encoding: 'utf8',
    maxBuffer: 1e8,
  })
  if (status !== 0) throw new Error(`${command} ended with ${status}: ${stderr}`)
  return stdout
}

export const LANGUAGES = [
  ['python', python !== undefined],
  ['matlab', hasOctave],
] as const

/** Runs the scripts one after another in one interpreter, since starting it costs more than most of them. */
export function runScripts(format: string, scripts: string[]) {
  using sandbox = new Sandbox()
  const names = scripts.map((_, i) => `script${i}`)
  scripts.forEach((script, i) => sandbox.write(`${names[i]}.${format === 'python' ? 'py' : 'm'}`, script))
  const output =
    format === 'python'
      ? run(
          sandbox.directory,
          python!,
          '-c',
          `import runpy\nfor name in ${JSON.stringify(names)}: print("---"); runpy.run_path(name + ".py", run_name="__main__")`,
        )
      : run(sandbox.directory, 'octave-cli', '--eval', names.map((name) => `disp('---'); ${name};`).join(' '))
  return output
    .split(/^---$/m)
    .slice(1)
    .map((text) => ({
      printed: Object.fromEntries([...text.matchAll(/^(\w+) = (\S+)$/gm)].map(([, key, value]) => [key, Number(value)])),
      crossovers: [...text.matchAll(/^crossover = (\S+) rad/gm)].map(([, frequency]) => Number(frequency)),
    }))
}

export function subjectOf(file, labels = {}) {
  return { design: parseDesign(file), controller: file.controller, name: file.name ?? 'Test', ...labels }
}

export function reference(name: string) {
  const found = references.find(({ design }) => design.name === name)
  if (!found) throw new Error(`No reference loop is named ${name}`)
  return found
}

export const LEVITATION = reference('levitation, starting controller').design

/** Relative; a percentage below 1 counts absolutely, and null matches whatever is not finite. */
export function errorOf(key: string, actual: number, expected: number | null) {
  if (expected === null || !Number.isFinite(expected)) return Number.isFinite(actual) || actual === undefined ? Infinity : 0
  return actual === expected ? 0 : Math.abs(actual - expected) / Math.max(Math.abs(expected), key.endsWith('Percent') ? 1 : 0)
}
