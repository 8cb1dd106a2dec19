import { afterEach, beforeEach, expect, test } from 'vitest'
import { Sandbox } from '../support/cli'

let sandbox: Sandbox
beforeEach(() => void (sandbox = new Sandbox()))
afterEach(() => sandbox.remove())

const TARGET = { name: 'wpilib', sampleTime: 0.005, outputMin: -12, outputMax: 12, settings: { Kp: 0.01, Ki: 0.05 } }

test('suggest prints a design file that tune takes, and keeps what the file states', async () => {
  const file = sandbox.write('motor.json', { plant: 'dc-motor', stepSize: 1, target: TARGET })
  const { status, stdout, stderr } = await sandbox.run('suggest', file)
  const design = JSON.parse(stdout)
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^PID?, since .*\n.*maximumIntegral = 12/)])
  expect(design).toMatchObject({ plant: 'dc-motor', stepSize: 1, target: TARGET, constraints: { ms: 1.6 } })
  expect(await sandbox.json('suggest', file)).toEqual(design)
  expect(await sandbox.json('tune', sandbox.write('offer.json', design))).toMatchObject({
    verdict: 'Meets every limit',
    level: 'pass',
  })
})

test('suggest refuses a stated setpoint that is out of reach', async () => {
  const { status, stderr } = await sandbox.run(
    'suggest',
    sandbox.write('far.json', { plant: 'dc-motor', stepSize: 900, target: TARGET }),
  )
  expect([status, stderr]).toEqual([2, expect.stringMatching(/stepSize.*cannot be reached/)])
})
