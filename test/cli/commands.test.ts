import { afterEach, beforeEach, expect, test } from 'vitest'
import { example, Sandbox } from '../support/cli'

let sandbox: Sandbox
beforeEach(() => void (sandbox = new Sandbox()))
afterEach(() => sandbox.remove())

test('evaluate prints one line of figures for each file', async () => {
  const unstable = sandbox.write('unstable.json', { plant: { num: [1], den: [1, -2] }, controller: { K: 1 } })
  const { status, stdout } = await sandbox.run('evaluate', example('levitation'), unstable, '--json')
  expect(status).toBe(0)
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { stable: true, settlingTime: expect.closeTo(0.137463132, 8), crossovers: [{ frequency: expect.closeTo(127.616506, 5) }] },
    { stable: false, maxPoleReal: 1, crossovers: [], settlingTime: null, ms: null },
  ])
})

test('without --json it prints a table', async () => {
  const { stdout } = await sandbox.run('evaluate', example('levitation'))
  expect(stdout).toMatch(/Settling time +137\.5 ms/)
  expect(stdout).toMatch(/Phase margin +44\.27° .* ≥ 45° +FAIL/)
})

test('tune saves a session that shows as it was printed, with the figures of the printed controller', async () => {
  const tuned = await sandbox.json('tune', example('levitation'), '--seed', '5')
  expect(tuned).toMatchObject({ feasible: true, seed: 5, evaluations: expect.any(Number), seconds: expect.any(Number) })
  expect(await sandbox.json('sessions', 'show', tuned.session)).toEqual(tuned)
  expect(await sandbox.json('sessions', 'list')).toMatchObject([{ session: tuned.session, status: 'done', feasible: true }])
  expect(
    await sandbox.json('evaluate', sandbox.write('typed.json', { plant: 'maglev', controller: tuned.controller })),
  ).toMatchObject(tuned.figures)
})

test('limits that cannot be met end with status 1, and are named', async () => {
  const file = sandbox.write('hard.json', { plant: 'maglev', constraints: { phaseMarginDeg: 80 }, optimizer: { budget: 1000 } })
  const { status, stdout } = await sandbox.run('tune', file)
  expect(status).toBe(1)
  expect(stdout).toMatch(/Phase margin .* misses its limit \(≥ 80°\) by \d/)
})

// On Windows, a signal from another process always kills.
test.skipIf(process.platform === 'win32')('an interrupt keeps the best so far', async () => {
  const file = sandbox.write('long.json', { plant: 'maglev', optimizer: { name: 'de', budget: 1e9 } })
  const { child, done } = sandbox.start('tune', file, '--json')
  await expect.poll(() => sandbox.json('sessions', 'list')).toMatchObject([{ status: 'running' }])
  child.kill('SIGINT')
  const printed = JSON.parse((await done).stdout)
  expect(printed).toMatchObject({ status: 'stopped', controller: { K: expect.any(Number) } })
  expect(await sandbox.json('sessions', 'show', printed.session)).toEqual(printed)
})

test.each([
  ['a reversed range', { plant: 'maglev', ranges: { K: [5, 1] } }, [], /ranges\.K: the range is reversed/],
  ['broken JSON', '{"plant": "maglev",', [], /not valid JSON.* line 1/],
  ['a misspelt key', { plant: 'maglev', lamda: 1 }, [], /"lamda".*"lambda"/],
  ['a bad seed', { plant: 'maglev' }, ['--seed', '1.5'], /--seed.*whole number/],
  ['an unknown flag', { plant: 'maglev' }, ['--sed', '1'], /unknown option/],
])('%s ends with status 2 and a plain message', async (_name, content, flags, message) => {
  const { status, stdout, stderr } = await sandbox.run('tune', sandbox.write('bad.json', content), '--json', ...flags)
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' })
  expect(stderr).toMatch(message)
  expect(stderr).not.toMatch(/^\s+at /m)
})

test('a missing file does not keep the others from being evaluated', async () => {
  const { status, stdout, stderr } = await sandbox.run('evaluate', 'absent.json', example('levitation'), '--json')
  expect(status).toBe(2)
  expect(stderr).toContain('absent.json: there is no such file')
  expect(JSON.parse(stdout).stable).toBe(true)
})

test('an unknown session ends with status 2', async () => {
  expect(await sandbox.run('sessions', 'show', 'nothing')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no session'),
  })
})
