import type { Wiring } from '../../control/sampled/sampled-law'
import { clip } from '../blocks'
import { parallelGains } from '../parallel'
import { plain, real } from '../paste-text'
import { PidRunner } from '../runners'
import { amount, choice, defineTarget, gain, optional } from '../target'
import { parallelTerms, type Terms } from '../terms'

type Own = Record<'p' | 'i' | 'd' | 'tracking_time_constant' | 'error_deadband', number> &
  Record<'i_clamp_min' | 'i_clamp_max' | 'u_clamp_min' | 'u_clamp_max', number | null> & { antiwindup_strategy: string }

const EPSILON = 2.220446049e-16

/** The library updates its integral after the output. Here that update waits for the next call, which is the same. */
class RosRunner extends PidRunner {
  private integrates = false
  private excess = 0.5
  private readonly conditional: boolean
  /** h/Tt, or 0. */
  private readonly tracking: number = 0.5

  constructor(
    terms: Terms,
    wiring: Wiring,
    rest: number,
    private readonly own: Own,
  ) {
    super(terms, wiring, rest)
    const { p, i, d, antiwindup_strategy: strategy } = own
    const time = own.tracking_time_constant || (d === 0 ? p / i : Math.sqrt(d / i))
    this.conditional = strategy === 'conditional_integration'
    this.tracking = strategy === 'back_calculation' && i !== 0 ? wiring.sampleTime / time : 0
  }

  step(setpoint: number, measurement: number): number {
    const { own, stride } = this
    const error = setpoint - measurement
    const increment = this.increment.next(error)
    const tracking = stride === 1 ? this.tracking : Math.min(1, stride * this.tracking)
    if (this.integrates) this.integral += increment + (this.excess === 0 ? 0 : tracking * this.excess)
    this.integral = clip(this.integral, own.i_clamp_min ?? -Infinity, own.i_clamp_max ?? Infinity)
    const demand = this.action(setpoint, measurement) + this.integral
    const output = clip(demand, this.low, this.high)
    this.excess = output - demand
    this.integrates =
      Math.abs(error) > own.error_deadband && !(this.conditional && Math.abs(this.excess) > EPSILON && error * demand > 0)
    return output
  }
}

const yaml = (value: number): string => real(value).replace('Infinity', '.inf')

export const ros2Control = defineTarget<Own>({
  name: 'ros2-control',
  title: 'ROS 2 control_toolbox',
  verified: true,
  basis: 'control_toolbox 6.3.0',
  assumptions: ['The caller passes the error alone, and no rate of its own.'],
  settings: {
    p: gain('Proportional gain', 'u/y'),
    i: gain('Integral gain', 'u/(y·s)'),
    d: gain('Derivative gain', 'u·s/y'),
    antiwindup_strategy: choice('What the integral does at a limit', ['none', 'back_calculation', 'conditional_integration']),
    tracking_time_constant: amount('For back-calculation; 0 stands for √(d/i), or p/i without d', 0, { unit: 's', min: 0 }),
    i_clamp_min: optional("The integral term's lower limit", { unit: 'u', max: 0 }),
    i_clamp_max: optional("The integral term's upper limit", { unit: 'u', min: 0 }),
    error_deadband: amount('The integral ignores a smaller error', EPSILON, { unit: 'y', min: 0 }),
    u_clamp_min: optional('The least output', { role: 'low' }),
    u_clamp_max: optional('The greatest output', { role: 'high' }),
  },
  refused: { error_dot: 'a rate from the caller is not modelled' },
  ...parallelGains(['p', 'i', 'd']),
  sampleTime: { typical: 0.01 },
  output: { unit: '' },

  rejects: ({ p, i, d, antiwindup_strategy, tracking_time_constant }) =>
    antiwindup_strategy === 'back_calculation' && i !== 0 && p === 0 && d === 0 && tracking_time_constant === 0
      ? 'With p and d at 0, back_calculation would divide by a tracking time of 0. Give a tracking_time_constant.'
      : undefined,
  terms({ p, i, d }, h) {
    const terms = parallelTerms(p, i, d, h, 1, 1)
    terms.integralWeight = 0
    return terms
  },
  start: (own, terms, wiring, integral) => new RosRunner(terms, wiring, integral, own),
  sustains: ({ i_clamp_min, i_clamp_max }) => [i_clamp_min ?? -Infinity, i_clamp_max ?? Infinity],
  sustainAdvice: () => 'Widen i_clamp_min and i_clamp_max.',
  deadZone: ({ error_deadband }) => (error_deadband > 2 * EPSILON ? error_deadband : 0),
  traps: ({ p, antiwindup_strategy }, { low, high, settles }) =>
    antiwindup_strategy === 'conditional_integration' && (p < 0 || low >= 0 || high <= 0)
      ? [
          {
            message:
              "conditional_integration looks at the output's sign, not at the limit that it reached, so with negative gains or limits on one side of 0 it can freeze the integral the wrong way. back_calculation does not.",
            bites: !settles || p < 0,
          },
        ]
      : [],
  paste: {
    place: "the joint's gains in the controller's YAML file",
    comment: '#',
    extension: 'yaml',
    lines: (own, { sampleTime, low, high }) => [
      ...(['p', 'i', 'd'] as const).map((key) => `${key}: ${real(own[key])}`),
      `u_clamp_min: ${yaml(low)}`,
      `u_clamp_max: ${yaml(high)}`,
      `i_clamp_min: ${yaml(own.i_clamp_min ?? -Infinity)}`,
      `i_clamp_max: ${yaml(own.i_clamp_max ?? Infinity)}`,
      `antiwindup_strategy: ${own.antiwindup_strategy}`,
      `tracking_time_constant: ${real(own.tracking_time_constant)}`,
      ...(own.error_deadband > 2 * EPSILON ? [`error_deadband: ${real(own.error_deadband)}`] : []),
      `# The controller must be updated every ${plain(sampleTime)} s.`,
    ],
  },
})
