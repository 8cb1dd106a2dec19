import { expect, test } from 'vitest'
import { baselinesOf } from '../../src/shared/design/baselines'
import { parseDesign } from '../../src/shared/design/design'
import optima from '../reference/target-optima.json'
import traces from '../reference/target-traces.json'
import { Sandbox } from '../support/cli'
import { judged, simulated, tuned, withSettings } from './support'

const [levitation, hotend] = optima

test('levitation at 1 ms comes within 2 % of the best known', () => {
  const { feasible, worstCase } = tuned(levitation.design)
  expect(feasible).toBe(true)
  expect(worstCase.settlingTime).toBeLessThan(1.02 * levitation.worstCase.settlingTime)
})

test("a hotend's three lines, run by Klipper's own equations, do what the result says", async () => {
  using sandbox = new Sandbox()
  const result = await sandbox.json('tune', sandbox.write('hotend.json', hotend.design))
  expect(result.feasible).toBe(true)
  expect(result.figures.iae).toBeLessThan(1.02 * hotend.figures.iae)
  const { content } = await sandbox.json('export', result.session, '--format', 'settings')
  const lines = content.split('\n').filter((line) => /^\w/.test(line))
  const typed = Object.fromEntries(lines.map((line) => line.split(': ')).map(([key, value]) => [key, Number(value)]))
  expect({ ...typed, smooth_time: 1 }).toEqual(result.settings)

  const [Kp, Ki, Kd] = [typed.pid_Kp / 255, typed.pid_Ki / 255, typed.pid_Kd / 255]
  const duties = Array(6).fill(0)
  let [slow, fast, before, slope, integral, iae, peak] = [0, 0, 22, 0, 0, -0.15 * 188, 0]
  for (let k = 0; k < 2000; k++) {
    const temperature = 22 + (330 * (70 * slow - 4 * fast)) / 66
    slope = 0.7 * slope + temperature - before
    before = temperature
    const next = Math.min(1, Math.max(0, integral + Ki * 0.3 * (210 - temperature)))
    const demand = Kp * (210 - temperature) + next - Kd * slope
    duties.push(Math.min(1, Math.max(0, demand)))
    if (duties.at(-1) === demand) integral = next
    slow -= (duties[k] - slow) * Math.expm1(-0.3 / 70)
    fast -= (duties[k] - fast) * Math.expm1(-0.3 / 4)
    iae += 0.3 * Math.abs(210 - temperature)
    peak = Math.max(peak, temperature)
  }
  expect(iae / result.figures.iae).toBeCloseTo(1, 5)
  expect(peak - 210).toBeCloseTo(1.88 * result.figures.overshootPercent, 2)
})

test('the derived ranges reach the Ti that a servo without anti-windup needs', () => {
  const target = { name: 'cmsis-dsp', sampleTime: 0.001, outputMin: -12, outputMax: 12 }
  const file = { plant: '20/(s(0.05s+1))', stepSize: 100, target, constraints: { ms: 1.6, overshootPercent: 2 } }
  const { feasible, figures } = tuned({ ...file, optimizer: { budget: 600 } })
  expect(feasible).toBe(true)
  // At full output throughout, 95 is reached at 95/240 s plus the lag.
  expect(figures.settlingTime).toBeLessThan(1.01 * (95 / 240 + 0.05))
})

test('a sample time a million times shorter than the lag tunes to the continuous figures', () => {
  const file = {
    plant: '2 exp(-50s)/(1000s+1)',
    form: 'PI',
    objective: 'loadIae',
    constraints: { ms: 1.6, overshootPercent: 25 },
  }
  const result = tuned({ ...file, target: { name: 'generic', sampleTime: 0.001 }, optimizer: { budget: 300 } })
  const continuous = judged({ ...file, controller: result.controller }).worstCase
  expect(result.feasible).toBe(true)
  for (const key of ['loadIae', 'ms', 'overshootPercent', 'settlingTime', 'itae'])
    expect(result.worstCase[key] / continuous[key], key).toBeCloseTo(1, 3)
})

test('the present gains are the baseline, and options stay while the gains move', () => {
  const settings = { Kp: 3, Ki: 0.02, Kd: 0, POn: 'P_ON_M' }
  const file = {
    plant: '-0.5 exp(-5s)/(60s+1)',
    stepSize: -20,
    target: { name: 'arduino-pid-v1', sampleTime: 1, settings: { ...settings, ControllerDirection: 'REVERSE' } },
  }
  const goal = { objective: 'iae', constraints: { ms: 1.6 }, handling: 'penalty', uncertainty: { delay: 0.2 }, digits: 2 }
  const result = tuned({ ...file, ...goal, optimizer: { budget: 300, preliminary: 'baseline' } })
  expect(result.settings).toMatchObject({
    Kd: 0,
    POn: 'P_ON_M',
    ControllerDirection: 'REVERSE',
    Ki: Number(result.settings!.Ki.toPrecision(2)),
  })
  expect(result.figures.iae).toBeLessThan(judged(file).figures.iae / 2)
  expect(judged(withSettings({ ...file, ...goal }, result.settings)).worstCase).toEqual(result.worstCase)
  const rules = baselinesOf(parseDesign(file))
  expect(rules[0].assessment.settings).toMatchObject(settings)
  // SIMC with half a sample more: 60/(0.5 · 2 · 5.5).
  expect(rules.find(({ rule }) => rule === 'simc').assessment.settings.Kp).toBe(10.91)
})

test('the limits hold for every alternative plant', () => {
  const plants = ['exp(-s)/(10s+1)', '1.5 exp(-2s)/(8s+1)']
  const file = {
    plant: plants[0],
    form: 'PI',
    objective: 'loadIae',
    constraints: { ms: 1.6 },
    gainTolerance: 0,
    optimizer: { budget: 300 },
  }
  const msOnSecond = ({ controller }) => judged({ plant: plants[1], controller }).figures.ms
  expect(msOnSecond(tuned({ ...file, alternatives: [plants[1]] }))).toBeLessThanOrEqual(1.6)
  expect(msOnSecond(tuned(file))).not.toBeLessThan(2)
})

test('`simulate` prints a trace as JSON or CSV, and `targets` lists what it can run', async () => {
  using sandbox = new Sandbox()
  const { design, duration, setpoints, loads, output } = traces[1]
  const events = [...setpoints.flatMap((at) => ['--setpoint', at.join('=')]), ...loads.flatMap((at) => ['--load', at.join('=')])]
  const args = ['simulate', sandbox.write('trace.json', design), '--duration', String(duration), ...events]
  const [json, csv, targets] = await Promise.all([sandbox.json(...args), sandbox.run(...args), sandbox.json('targets')])
  expect(json.output).toEqual(output.map((value) => expect.closeTo(value, 5)))
  expect(csv.stdout.split(/\r?\n/).slice(0, 2)).toEqual(['time,setpoint,measurement,output', '0,140,22,255'])
  expect(targets.filter(({ verified }) => !verified).map(({ name }) => name)).toEqual([
    'simulink',
    'siemens-pid-compact',
    'siemens-cont-c',
    'rockwell-pide',
  ])
  expect(() => simulated(design, 1e9)).toThrow(/^duration: /)
})
