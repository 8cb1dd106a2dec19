import { readFileSync } from 'node:fs'
import { afterAll, expect, test } from 'vitest'
import { example, Sandbox } from '../support/cli'
import { finishedStudy } from './support'

const sandbox = new Sandbox()
afterAll(() => sandbox.remove())

const words = (text: string) => text.split(' ')

test('`functions` is one array, and `function` a number', async () => {
  const names = (await sandbox.json('functions')).map(({ name }) => name)
  expect(names).toEqual(expect.arrayContaining(['nondiff2asym', 'bent-cigar', 'cec2015-f1', 'cec2015-f15']))
  expect(await sandbox.json('function', 'sphere', '--at=-1,4')).toBe(13)
  expect((await sandbox.run('function', 'cec2015-f1', `--at=${Array(10).fill(0).join()}`)).stderr).toContain('generated instance')
})

test('a study gives the same numbers on one thread, on many, and when shown again', async () => {
  const flags = words(
    'study --function rastrigin noisy --optimizer de:F=0.5 --optimizer pso --dim 3 --budget 3000 --runs 40 --seed 9',
  )
  const [one, many] = [await sandbox.json(...flags, '--threads', '1'), await sandbox.json(...flags)]
  expect(many.results).toEqual(one.results)
  expect(many.results.map((result) => [result.function, result.optimizer, result.errors.length])).toEqual([
    ['rastrigin', 'de', 40],
    ['rastrigin', 'pso', 40],
    ['noisy', 'de', 40],
    ['noisy', 'pso', 40],
  ])
  const alone = finishedStudy({
    functions: [{ name: 'rastrigin', dimension: 3 }],
    optimizers: [{ name: 'pso' }],
    budget: 3000,
    runs: 1,
    seed: 11,
  })
  expect(many.results[1].errors[2]).toBe(alone.runs[0].value)

  expect(await sandbox.json('studies', 'show', many.study, '--csv', 'runs.csv')).toEqual(many)
  expect(readFileSync(`${sandbox.directory}/runs.csv`, 'utf8').trim().split('\n')).toHaveLength(161)
})

test('an expression can be maximised, and a design is a function', async () => {
  const { results } = await sandbox.json(
    ...words('study --expression 5-(x1-20)^2 --lower 0 --upper 30 --maximise --optimizer de --budget 1500 --runs 2 --design'),
    example('levitation'),
  )
  expect(results[0].values[0]).toBeCloseTo(5, 6)
  expect(results[1]).toMatchObject({ function: 'design', dimension: 4, optimumKnown: false })
  // No design within these limits settles in under 57.9 ms.
  expect(results[1].optimum).toBeGreaterThan(0.0579)
  expect(results[1].optimum).toBeLessThan(0.2)
})

test.each([
  ['function cec2015-f1 --at=1,2', 'has 10 or 30 dimensions, not 2'],
  ['function sphere --at=1,,2', '"" is not a number'],
  ['study --function sphere --optimizer de:f=1', 'the nearest known one is "F"'],
  ['study --function sphere --optimizer de --dim 1e6', 'must be at most 1000'],
  ['study --function cec2015-f1 --optimizer de --cec-data nowhere', 'there is no folder'],
])('%s is bad input', async (line, message) => {
  expect(await sandbox.run(...words(line))).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) })
})

test('`study --tune` saves the check of the values that it found', async () => {
  const { tuning, results, study } = await sandbox.json(
    ...words('study --function sphere ackley --dim 2 --optimizer de:N=60 --budget 300 --tune N,F --trials 20 --trial-runs 3'),
  )
  const [N, F] = tuning.settings.map(({ tuned }) => tuned)
  expect(N).toBeLessThan(60)
  expect(results.slice(2)).toMatchObject([
    { function: 'ackley', optimizerLabel: 'start', settings: { N: 60 } },
    { function: 'ackley', optimizerLabel: 'tuned', settings: { N, F } },
  ])
  expect((await sandbox.json('studies', 'show', study)).results).toEqual(results)
})

test('`run` shows a population that stays spread and then collapses', async () => {
  const [{ history, error }] = (await sandbox.json('run', '--preset', 'de-collapse')).runs
  const lastAbove = (diversity) => history.findLast((row) => row.diversity > diversity).generation
  expect(lastAbove(3)).toBeGreaterThan(300)
  expect(lastAbove(0.1)).toBeLessThan(1.5 * lastAbove(3))
  expect(error).toBeLessThan(0.01)
})
