import { parallelConstants, type LawWriter } from './law'

const arduino: LawWriter = ({ POn, ControllerDirection }) => {
  const sign = ControllerDirection === 'REVERSE' ? '-' : ''
  const onError = POn === 'P_ON_E'
  return {
    constants: `${parallelConstants(`${sign}own.Kp`, `${sign}own.Ki`, `${sign}own.Kd`)}${onError ? '' : '\nahead = 0'}`,
    start: 'total = held',
    step: onError
      ? `
total = clip(total + gi * e, lo, hi)
u = clip(gp * e + total - gd * (y - y1), lo, hi)`
      : `
total = clip(total + gi * e - gp * (y - y1), lo, hi)
u = clip(total - gd * (y - y1), lo, hi)`,
  }
}

const simplePid: LawWriter = ({ proportional_on_measurement: onMeasurement, differential_on_measurement: withoutKick }) => ({
  constants: `
${parallelConstants('own.Kp', 'own.Ki', 'own.Kd')}
bias = clip(own.starting_output, lo, hi) if own.starting_output != 0 else 0${onMeasurement ? '\nahead = 0' : ''}`,
  start: `
total = own.starting_output if own.starting_output != 0 else held
total = clip(total, lo, hi)`,
  step: `
total = clip(total + gi * e, lo, hi)
u = clip(gp * ${onMeasurement ? '(y0 - y)' : 'e'} + total + gd * ${withoutKick ? '(y1 - y)' : '(e - e1)'}, lo, hi)`,
})

const klipper: LawWriter = () => ({
  constants: `
decay = min(1, h / own.smooth_time)
${parallelConstants('own.pid_Kp / 255', 'own.pid_Ki / 255', 'decay * own.pid_Kd / 255')}`,
  start: 'total = held',
  step: `
slope = (1 - decay) * slope - gd * (y - y1)
trial = clip(total + gi * e, 0, hi)
demand = gp * e + trial + slope
u = clip(demand, 0, hi)
# The new integral is kept only if the output is within its limits.
if u == demand:
  total = trial
if r <= 0:
  u = 0`,
})

const marlin: LawWriter = () => ({
  constants: `
decay = 1 - own.PID_K1
${parallelConstants('own.P', 'own.I', 'decay * own.D')}`,
  start: 'total = max(held - lo, 0)',
  step: `
if r == 0 or abs(e) > own.PID_FUNCTIONAL_RANGE:
  total = 0
  slope = 0
  u = hi if r != 0 and e > 0 else lo
else:
  total = clip(total + gi * e, 0, hi - lo)
  slope = own.PID_K1 * slope - gd * (y - y1)
  u = clip(gp * e + total + slope + lo, lo, hi)`,
})

const esphome: LawWriter = ({ threshold_low }) => {
  const [slopes, outputs] = ['own.derivative_averaging_samples', 'own.output_averaging_samples']
  const filters = {
    start: `slopes = filled(0, ${slopes})\ndemands = filled(held, ${outputs})`,
    slope: `slopes = pushed(slopes, slope)\nsmooth = mean_of(slopes, ${slopes})`,
    output: `demands = pushed(demands, demand)\ndemand = mean_of(demands, ${outputs})`,
    slopeResponse: `change(${slopes} * s) / (${slopes} * change(s))`,
    outputResponse: `change(${outputs} * s) / (${outputs} * change(s))`,
  }
  const bias = 'bias = clip(own.starting_integral_term, own.min_integral, own.max_integral)'
  const common = { constants: `${parallelConstants('own.kp', 'own.ki', 'own.kd')}\n${bias}`, filters }
  const first = 'total = own.starting_integral_term if own.starting_integral_term != 0 else held'
  const slope = `slope = -gd * (y - y1)\n${filters.slope}`
  if (threshold_low === null)
    return {
      ...common,
      start: `${first}\ndemands = filled(total, ${outputs})`,
      step: `
${slope}
total = clip(total + gi * e, own.min_integral, own.max_integral)
demand = gp * e + total + smooth
${filters.output}
u = clip(demand, lo, hi)`,
    }
  const inside = 'own.deadband_output_averaging_samples'
  return {
    ...common,
    constants: `${common.constants}\ndead_zone = 0 if own.ki * own.ki_multiplier != 0 else max(abs(own.threshold_low), abs(own.threshold_high))`,
    start: `
${first}
demands = filled(total, max(${outputs}, ${inside}))
wanted = ${inside} if own.threshold_low < 0 and own.threshold_high > 0 else ${outputs}
remembered = wanted if wanted > 1 else 0`,
    step: `
${slope}
if own.threshold_low < -e and -e < own.threshold_high:
  total = clip(total + own.ki_multiplier * gi * e, own.min_integral, own.max_integral)
  demand = own.kp_multiplier * gp * e + total + own.kd_multiplier * smooth
  wanted = ${inside}
else:
  total = clip(total + gi * e, own.min_integral, own.max_integral)
  edge = own.threshold_high if e < 0 else own.threshold_low
  demand = gp * (e + (1 - own.kp_multiplier) * edge) + total + smooth
  wanted = ${outputs}
# Both modes share one history, which a window of 1 empties.
demands = pushed(demands, demand)
remembered = min(remembered + 1, wanted)
u = clip(mean_of(demands, remembered), lo, hi)
if wanted == 1:
  remembered = 0`,
  }
}

const cmsisDsp: LawWriter = () => ({
  constants: `
# The library keeps three sums of its gains in 32 bits.
gd = float32(own.Kd)
on_last = float32(-float32(own.Kp) - 2 * gd)
on_newest = float32(float32(float32(own.Kp) + float32(own.Ki)) + gd)
gp = -on_last - 2 * gd
gi = on_newest + on_last + gd if own.Ki != 0 else 0`,
  start: 'total = held',
  step: `
# The output is clipped outside the library, so the integral winds up.
total = total + gi * e
u = clip(gp * e + total + gd * (e - e1), lo, hi)`,
})

const simplefoc: LawWriter = () => ({
  constants: `${parallelConstants('own.P', 'own.I', 'own.D')}\nnewest = 0.5`,
  start: 'total = held',
  step: `
total = clip(total + gi * (e + e1) / 2, lo, hi)
u = clip(gp * e + total + gd * (e - e1), lo, hi)
if own.output_ramp > 0:
  u = clip(u, u1 - own.output_ramp * h, u1 + own.output_ramp * h)`,
})

const wpilib: LawWriter = ({ setpointVia }) => ({
  constants: parallelConstants('own.Kp', 'own.Ki', 'own.Kd'),
  start: 'total = held',
  step: `
total = 0 if gi == 0 or abs(e) > own.iZone else clip(total + gi * e, own.minimumIntegral, own.maximumIntegral)
u = clip(gp * e + total + gd * ${setpointVia === 'Calculate' ? '(e - e1)' : '(y1 - y)'}, lo, hi)`,
  unset: { minimumIntegral: -Infinity },
})

const ROS_INTEGRALS: Record<string, string> = {
  none: 'if abs(e) > own.error_deadband:\n  total = total + gi * e',
  back_calculation: 'if abs(e) > own.error_deadband and gi != 0:\n  total = total + gi * e + h * (u - demand) / tracking',
  conditional_integration:
    'if abs(e) > own.error_deadband and (abs(u - demand) <= 2.220446049e-16 or e * demand <= 0):\n  total = total + gi * e',
}
const ROS_TRACKING = `
tracking = own.tracking_time_constant
if tracking == 0 and gi != 0:
  tracking = sqrt(own.d / own.i) if own.d != 0 else own.p / own.i`

const ros2Control: LawWriter = ({ antiwindup_strategy: strategy }) => ({
  constants: `
${parallelConstants('own.p', 'own.i', 'own.d')}
newest = 0
dead_zone = own.error_deadband if own.error_deadband > 1e-15 else 0
${strategy === 'back_calculation' ? ROS_TRACKING : ''}`,
  start: 'total = held',
  step: `
total = clip(total, own.i_clamp_min, own.i_clamp_max)
demand = gp * e + total + gd * (e - e1)
u = clip(demand, lo, hi)
${ROS_INTEGRALS[String(strategy)]}`,
  unset: { i_clamp_min: -Infinity },
})

const linuxcnc: LawWriter = (settings) => ({
  constants: `
${parallelConstants('own.Pgain', 'own.Igain', 'own.Dgain')}
ahead = gp + own.FF0
bias = own.bias + own.FF0 * rest_measurement
dead_zone = own.deadband`,
  start: `
total = (held - own.bias - own.FF0 * y0) / own.Igain if held != 0 else 0
side = 0
speed1 = 0
push1 = 0`,
  step: `
miss = within(${settings['error-previous-target'] ? 'r1' : 'r'} - y, own.maxerror)
miss = miss - clip(miss, -own.deadband, own.deadband)
if miss * side <= 0:
  total = total + h * miss
total = within(total, own.maxerrorI)
slope = within(((r - r1) - (y - y1)) / h, own.maxerrorD)
speed = within((r - r1) / h, own.maxcmdD)
push = within((speed - speed1) / h, own.maxcmdDD)
jerk = within((push - push1) / h, own.maxcmdDDD)
speed1 = speed
push1 = push
demand = own.bias + own.FF0 * r + own.FF1 * speed + own.FF2 * push + own.FF3 * jerk
demand = demand + own.Pgain * miss + own.Igain * total + own.Dgain * slope
u = clip(demand, lo, hi)
side = sign(demand - u)`,
})

/** The libraries and firmwares, whose laws are known from their source. */
export const LIBRARY_LAWS: Record<string, LawWriter> = {
  'arduino-pid-v1': arduino,
  'simple-pid': simplePid,
  klipper,
  marlin,
  esphome,
  'cmsis-dsp': cmsisDsp,
  simplefoc,
  wpilib,
  'ros2-control': ros2Control,
  linuxcnc,
}
