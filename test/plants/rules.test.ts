import { describe, expect, test } from 'vitest'
import type { ControllerForm } from '../../src/shared/control/controller-form'
import { ruleTunings } from '../../src/shared/plants/tuning-rules/rules'
import { baselinesOf } from '../../src/shared/design/baselines'
import { parseDesign } from '../../src/shared/design/design'
import { resolvePlant } from '../../src/shared/plants/plant-spec'

const tuning = (rule: string, plant: string, form: ControllerForm) =>
  ruleTunings(resolvePlant(plant), form).find((each) => each.rule === rule)!
const fromSeries = (K: number, Ti: number, Td: number) => [K * (1 + Td / Ti), Ti + Td, (Ti * Td) / (Ti + Td)]

// 1/(s+1)^3 oscillates at gain 8 and √3 rad/s.
const PERIOD = (2 * Math.PI) / Math.sqrt(3)
// The step of 1/(s+1)^2 is steepest at t = 1, so L = 3 - e; it reaches 63 % at t = 2.14619.
const L = 3 - Math.E
const T = 2.14619 - L

describe('the tuning rules', () => {
  test.for<[string, string, ControllerForm, number[]]>([
    ['ziegler-nichols', '1/(s+1)^3', 'P', [4]],
    ['ziegler-nichols', '1/(s+1)^3', 'PI', [3.6, PERIOD / 1.2]],
    ['ziegler-nichols', '-2/(0.001s+1)^3', 'PID', [-2.4, PERIOD / 2000, PERIOD / 8000]],
    ['ziegler-nichols', 'exp(-s)/s', 'PID', [0.3 * Math.PI, 2, 0.5]],
    ['ziegler-nichols', 'exp(-s)', 'PI', [0.45, 2 / 1.2]],
    ['simc', 'exp(-s)/(s+1)', 'PID', [0.5, 1]],
    ['simc', '2 exp(-s)/(100s+1)', 'PI', [25, 8]],
    ['simc', '1/(s+1)^4', 'PI', [0.3, 1.5]],
    ['simc', '1/(s+1)^4', 'PID', fromSeries(1 / 3, 1, 1.5)],
    ['simc', '(1-2s)/(s+1)^3', 'PI', [1.5 / 7, 1.5]],
    ['simc', '2(15s+1)/((20s+1)(s+1)(0.1s+1)^2)', 'PI', [7 / 3, 1.05]],
    ['simc', '2(15s+1)/((20s+1)(s+1)(0.1s+1)^2)', 'PID', fromSeries(20 / 3, 0.4, 0.15)],
    ['simc', 'exp(-s)/s(4s+1)', 'PID', fromSeries(0.5, 8, 4)],
    ['simc', 'exp(-s)/s^2', 'PID', fromSeries(0.0625, 8, 8)],
    ['amigo', 'exp(-s)/(s+1)', 'PI', [0.25, 1]],
    ['amigo', '-2 exp(-s)/(10s+1)', 'PID', [-2.35, 4.2, 5 / 10.3]],
    ['amigo', 'exp(-2s)/4s', 'PID', [0.9, 16, 1]],
    ['amigo', 'exp(-s)/s(s+1)', 'PI', [0.175, 26.8]],
    [
      'amigo',
      '1/(s+1)^2',
      'PID',
      [0.2 + (0.45 * T) / L, (L * (0.4 * L + 0.8 * T)) / (L + 0.1 * T), (0.5 * L * T) / (0.3 * L + T)],
    ],
  ])('%s tunes %s as a %s', ([rule, plant, form, expected]) => {
    const outcome = tuning(rule, plant, form)
    const ratios = 'controller' in outcome ? Object.values(outcome.controller).map((value, i) => value / expected[i]) : outcome
    expect(ratios).toEqual(expected.map(() => expect.closeTo(1, 3)))
  })

  test.for<[string, string, ControllerForm, RegExp]>([
    ['ziegler-nichols', 'maglev', 'PID', /stable or integrating/],
    ['ziegler-nichols', '1/(s+1)^2', 'PID', /oscillate/],
    ['ziegler-nichols', '(3s+1) exp(-s)/(s+1)', 'PI', /oscillate/],
    ['simc', '1/(s+1)', 'PI', /dead time/],
    ['simc', 'resonant', 'PID', /resonance/],
    ['simc', 'fopdt', 'P', /PI and PID/],
    ['amigo', '1/(s+1)', 'PI', /dead time/],
    ['amigo', 'resonant', 'PID', /overshoot/],
    ['amigo', 's exp(-s)/(s+1)^2', 'PI', /zero at s = 0/],
  ])('%s says why it does not apply to %s as a %s', ([rule, plant, form, reason]) => {
    expect(tuning(rule, plant, form)).toMatchObject({ reason: expect.stringMatching(reason) })
  })

  test('SIMC on exp(-s)/(s+1) has its known margins, beside the present gains', () => {
    const baselines = baselinesOf(parseDesign({ plant: 'exp(-s)/(s+1)', controller: { K: 0.2, Ti: 2 } }))
    expect(baselines.map(({ rule }) => rule)).toEqual(['present', 'ziegler-nichols', 'simc', 'amigo'])
    const figures = {
      gainMarginUp: expect.closeTo(3.14, 2),
      phaseMarginDeg: expect.closeTo(61.4, 1),
      ms: expect.closeTo(1.59, 2),
    }
    expect(baselines[2]).toMatchObject({ assessment: { figures } })
  })
})
