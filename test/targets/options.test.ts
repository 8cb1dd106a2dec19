// Options that no recorded trace uses, against each library's equations written out plainly.
import { expect, test } from 'vitest'
import { deploymentOf, parseDesign } from '../../src/shared/design/design'

const clip = (x, a, b) => Math.min(b, Math.max(a, x))
const lim = (x, m) => (m ? clip(x, -m, m) : x)
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length
const h = 0.05

const LAWS = {
  'simple-pid'(s, lo, hi, y1) {
    let [P, I] = [0, clip(s.starting_output, lo, hi)]
    return (r, y) => {
      P -= s.Kp * (y - y1)
      I = clip(I + s.Ki * h * (r - y), lo, hi)
      const u = clip(P + I - (s.Kd * (y - y1)) / h, lo, hi)
      y1 = y
      return u
    }
  },
  wpilib(s, lo, hi) {
    let [I, e1] = [0, 0]
    return (r, y) => {
      const e = r - y
      I = Math.abs(e) > s.iZone ? 0 : clip(I + s.Ki * h * e, s.minimumIntegral ?? -Infinity, s.maximumIntegral)
      const u = clip(s.Kp * e + I + (s.Kd * (e - e1)) / h, lo, hi)
      e1 = e
      return u
    }
  },
  'ros2-control'(s, lo, hi) {
    let [I, e1] = [0, 0]
    return (r, y) => {
      const e = r - y
      const w = s.p * e + I + (s.d * (e - e1)) / h
      const u = clip(w, lo, hi)
      if (Math.abs(e) > s.error_deadband) {
        if (s.antiwindup_strategy === 'back_calculation') I += h * (s.i * e + (u - w) / (s.tracking_time_constant || s.p / s.i))
        else if (!(u !== w && e * w > 0)) I += h * s.i * e
      }
      I = clip(I, s.i_clamp_min, s.i_clamp_max)
      e1 = e
      return u
    }
  },
  linuxcnc(s, lo, hi, y1) {
    let [A, L, r1, c1, c2] = [0, 0, y1, 0, 0]
    return (r, y) => {
      let x = lim(r1 - y, s.maxerror)
      x -= clip(x, -s.deadband, s.deadband)
      A = lim(x * L <= 0 ? A + h * x : A, s.maxerrorI)
      const v = lim((r - r1 - (y - y1)) / h, s.maxerrorD)
      const d1 = lim((r - r1) / h, s.maxcmdD)
      const d2 = lim((d1 - c1) / h, s.maxcmdDD)
      const d3 = lim((d2 - c2) / h, s.maxcmdDDD)
      const w = s.bias + s.Pgain * x + s.Igain * A + s.Dgain * v + s.FF0 * r + s.FF1 * d1 + s.FF2 * d2 + s.FF3 * d3
      ;[L, r1, y1, c1, c2] = [w > hi ? 1 : w < lo ? -1 : 0, r, y, d1, d2]
      return clip(w, lo, hi)
    }
  },
  esphome(s, lo, hi, y1) {
    let I = s.starting_integral_term
    let outputs = Array(s.deadband_output_averaging_samples - 1).fill(I)
    const slopes = Array(s.derivative_averaging_samples).fill(0)
    return (r, y) => {
      const e = r - y
      const inside = s.threshold_low < -e && -e < s.threshold_high
      slopes.shift()
      slopes.push(-(y - y1) / h)
      y1 = y
      I = clip(I + s.ki * h * e * (inside ? s.ki_multiplier : 1), s.min_integral, s.max_integral)
      const shift = s.kp * (1 - s.kp_multiplier) * (e < 0 ? s.threshold_high : s.threshold_low)
      const w =
        I + (inside ? s.kp * e * s.kp_multiplier + s.kd * mean(slopes) * s.kd_multiplier : s.kp * e + shift + s.kd * mean(slopes))
      const m = inside ? s.deadband_output_averaging_samples : s.output_averaging_samples
      outputs = m === 1 ? [] : [...outputs, w].slice(-m)
      return clip(m === 1 ? w : mean(outputs), lo, hi)
    }
  },
  marlin(s, lo, hi, y1) {
    let [S, G] = [0, 0]
    return (r, y) => {
      const [e, change] = [r - y, y - y1]
      y1 = y
      if (Math.abs(e) > s.PID_FUNCTIONAL_RANGE) {
        S = G = 0
        return e > 0 ? hi : lo
      }
      S = clip(S + s.I * h * e, 0, hi - lo)
      G = s.PID_K1 * G - ((1 - s.PID_K1) * s.D * change) / h
      return clip(s.P * e + S + G + lo, lo, hi)
    }
  },
  'rockwell-pide'(s, lo, hi) {
    let [u, e1, e2] = [0, 0, 0]
    return (r, y) => {
      const e = (100 * (r - y)) / s.PVEUMax
      u = clip(u + s.PGain * (e - e1 + (e * h) / (60 * s.IGain) + (60 * s.DGain * (e - 2 * e1 + e2)) / h), lo, hi)
      ;[e2, e1] = [e1, e]
      return u
    }
  },
}

const ROS = { p: 1, i: 2, d: 0, i_clamp_min: -0.4, i_clamp_max: 0.7, error_deadband: 0.1 }
const ESPHOME = {
  kp: 0.3,
  ki: 0.5,
  kd: 0.02,
  min_integral: -0.2,
  max_integral: 0.6,
  starting_integral_term: 0.1,
  derivative_averaging_samples: 3,
}
const DEADBAND = {
  threshold_low: -0.3,
  threshold_high: 0.5,
  kp_multiplier: 0.2,
  ki_multiplier: 0.1,
  kd_multiplier: 0.3,
  output_averaging_samples: 3,
}
const BOUNDS = { maxerror: 1.2, maxerrorI: 0.3, maxerrorD: 4, maxcmdD: 20, maxcmdDD: 300, maxcmdDDD: 5000, deadband: 0.1 }

test.each([
  ['simple-pid', -1, 1, { Kp: 1, Ki: 2, Kd: 0.02, proportional_on_measurement: true, starting_output: 0.3 }],
  ['wpilib', -1, 1, { Kp: 0.5, Ki: 2, Kd: 0.02, iZone: 0.8, minimumIntegral: null, maximumIntegral: 0.2 }],
  ['ros2-control', -1, 1, { ...ROS, antiwindup_strategy: 'conditional_integration' }],
  ['ros2-control', -1, 1, { ...ROS, p: -1, i: -2, antiwindup_strategy: 'conditional_integration' }],
  ['ros2-control', -1, 1, { ...ROS, antiwindup_strategy: 'back_calculation' }],
  ['ros2-control', -1, 1, { ...ROS, d: 0.02, antiwindup_strategy: 'back_calculation', tracking_time_constant: 0.04 }],
  ['linuxcnc', -1, 1, { Pgain: 0.6, Igain: 2, Dgain: 0.02, bias: 0.1, FF0: 0.002, FF1: 0.01, FF2: 2e-4, FF3: 1e-5, ...BOUNDS }],
  ['esphome', -1, 1, { ...ESPHOME, ...DEADBAND, deadband_output_averaging_samples: 1 }],
  ['esphome', 0, 1, { ...ESPHOME, ...DEADBAND, deadband_output_averaging_samples: 6 }],
  ['marlin', 10, 200, { P: 60, I: 300, D: 5, PID_K1: 0.7, PID_FUNCTIONAL_RANGE: 1.5 }],
  ['rockwell-pide', 0, 2, { PGain: 2, IGain: 0.01, DGain: 0.0002, DependIndepend: true, PVEDerivative: false, PVEUMax: 200 }],
])('%s within %d and %d: %j', (name, outputMin, outputMax, settings) => {
  const operatingPoint = { input: Math.max(0, outputMin), output: 30 }
  const deployment = deploymentOf(
    parseDesign({ plant: '1/(s+1)', operatingPoint, target: { name, sampleTime: h, outputMin, outputMax, settings } }),
  )!
  const runner = deployment.lawOf(deployment.settingsOf(deployment.present!)).start()
  const law = LAWS[name](settings, outputMin, outputMax, 30)
  const outputs = new Set()
  for (let k = 0; k < 500; k++) {
    const [r, y] = [30 + [1, -0.5, 0.2, 2][Math.floor(k / 45) % 4], 30 + 1.3 * Math.sin(0.06 * k) + 0.05 * Math.sin(k * k)]
    const expected = law(r, y)
    outputs.add(expected)
    expect(runner.step(r, y), `sample ${k}`).toBeCloseTo(expected, 9)
  }
  expect(outputs.size).toBeGreaterThan(80)
})

test("ESPHome's average is full at rest within its deadband", () => {
  const settings = { kp: 1, kp_multiplier: 1, threshold_low: -1, threshold_high: 1, deadband_output_averaging_samples: 6 }
  const deployment = deploymentOf(parseDesign({ plant: '1/(s+1)', target: { name: 'esphome', sampleTime: 1, settings } }))!
  expect(deployment.lawOf(deployment.settingsOf(deployment.present!)).start().step(0.6, 0)).toBeCloseTo(0.1, 12)
})
