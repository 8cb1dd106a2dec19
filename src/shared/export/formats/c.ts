import { toPid, trackingTime, type Controller, type Pid } from '../../control/pid'
import { ORIGIN } from '../../plants/operating-point'
import { METHODS, genericTerms, type Sampling } from '../../targets/laws/generic'
import { when } from '../../targets/paste-text'
import type { ExportInput } from '../export-input'
import { formSheets } from '../form-sheets'
import { commented, heading, literal, oneLine } from '../plain-text'
import type { SampledCheck } from '../sampled-check'
import { sampledLines } from '../sampled-table'
import { DEFAULT_METHOD, DEFAULT_PREFIX } from '../settings'
import { scalingSentences, typedOf } from '../typed-settings'

/** What is built into the file, in the numbers that the code reads and writes. */
interface Build extends Sampling {
  controller: Controller
  outputMin?: number
  outputMax?: number
  restMeasurement: number
  restOutput: number
  /** What the figures take for granted. */
  assumptions: string[]
}

function buildOf(input: ExportInput, { sampleTime, method = DEFAULT_METHOD }: SampledCheck): Build {
  const { design, controller, settings } = input
  const typed = typedOf(input)
  const atOnce = 'The figures assume that the output is written as soon as the measurement is read'
  if (!typed) {
    const { input: restOutput, output: restMeasurement } = design.operatingPoint ?? ORIGIN
    const { outputMin, outputMax } = settings
    const assumptions = [`${atOnce}, and stays within its limits.`]
    return { sampleTime, method, controller, outputMin, outputMax, restMeasurement, restOutput, assumptions }
  }
  const { target, spec, wiring } = typed.deployment
  return {
    sampleTime,
    method,
    controller: target.toStandard(typed.settings, sampleTime),
    outputMin: spec.outputMin,
    outputMax: spec.outputMax,
    restMeasurement: wiring.restMeasurement,
    restOutput: wiring.restOutput,
    assumptions: [`${atOnce}. They include the limits.`, ...scalingSentences(design, typed.deployment)],
  }
}

/** Nothing may close or reopen the comment, form a trigraph, or splice two lines. */
function commentSafe(line: string): string {
  return oneLine(line)
    .replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, '$& ')
    .trimEnd()
    .replace(/\\$/, '\\.')
}

function description(input: ExportInput, sampled: SampledCheck, build: Build, name: string, NAME: string): string[] {
  const [{ formulas, values }] = formSheets(build.controller)
  return [
    ...heading(input, 'A PID controller in C99. It allocates nothing and calls no library.'),
    '',
    ...formulas.map(({ text }) => text),
    values.map(({ symbol, value, unit }) => `${symbol} = ${value} ${unit}`.trimEnd()).join(', '),
    `Discretised by ${METHODS[build.method].label} for a sample time of ${sampled.sampleTime} s.`,
    '',
    ...sampledLines(input.design, input.tuned, sampled),
    '',
    ...build.assumptions,
    '',
    `    ${name}_state state;`,
    `    ${name}_init(&state);`,
    `    ${name}_start(&state, setpoint, measurement, present_output);  (to take over without a bump)`,
    `    output = ${name}_step(&state, setpoint, measurement);          (every ${NAME}_SAMPLE_TIME seconds)`,
    '',
    `Include this file in one source file. Any other defines ${NAME}_DECLARATIONS_ONLY before including it.`,
    `Define ${NAME}_REAL as float for single precision, and then compile without -ffast-math.`,
  ]
}

function constants(pid: Pid, sampling: Sampling): [name: string, value: number, meaning: string][] {
  const { integralWeight: weight, integralGain, slopeGain, slopeDecay, lag, notch } = genericTerms(pid, sampling)
  const share = weight === 1 ? 'T' : 'T/2'
  const tracking = trackingTime(pid)
  const all: [boolean, string, number, string][] = [
    [true, 'gain', pid.K, 'K'],
    [true, 'weight_b', pid.b, 'b'],
    [pid.Ti < Infinity, 'integral_gain', integralGain * weight, `K ${weight === 1 ? 'T/Ti' : 'T/(2 Ti)'}`],
    [pid.Ti < Infinity, 'tracking_gain', Math.min(1, sampling.sampleTime / tracking), `T/Tt, at most 1, with Tt = ${tracking} s`],
    [pid.Td > 0, 'weight_c', pid.c, 'c'],
    [pid.Td > 0, 'derivative_gain', slopeGain, `K Td/(Td/N + ${share})`],
    [pid.Td > 0, 'derivative_decay', slopeDecay, `T/(Td/N + ${share})`],
    [pid.Tf > 0, 'filter_gain', lag?.gain ?? 0, `T/(Tf + ${share})`],
    [notch !== undefined, 'notch_tangent', notch?.tangent ?? 0, 'tan(notchFrequency T/2)'],
    [notch !== undefined, 'notch_damping', 2 * pid.notchWidth, '2 notchWidth'],
    [notch !== undefined, 'notch_cut', 2 * pid.notchWidth * (1 - pid.notchDepth), '2 notchWidth (1 - notchDepth)'],
  ]
  return all.filter(([used]) => used).map(([, ...constant]) => constant)
}

function integrateFunction(name: string): string[] {
  const real = `${name}_real`
  return [
    '/* In 32 bits a small change of a large integral would be lost, so what is rounded off is carried to the next. */',
    `static void ${name}_integrate(${name}_state *state, ${real} change)`,
    '{',
    `    const ${real} before = state->integral;`,
    '',
    `    if (sizeof(${real}) < 8) change += state->remainder;`,
    '    state->integral += change;',
    `    if (sizeof(${real}) < 8) state->remainder = change - (state->integral - before);`,
    '}',
    '',
  ]
}

function notchFunction(name: string): string[] {
  const [real, tangent] = [`${name}_real`, `${name}_notch_tangent`]
  return [
    "/* The notch, by Tustin's rule with its centre kept in place: two integrators in a loop, which keep their digits. */",
    `static ${real} ${name}_notched(${name}_state *state, ${real} input)`,
    '{',
    `    const ${real} band = state->notch_band + ${tangent} * state->notch_high;`,
    `    const ${real} low = state->notch_low + ${tangent} * state->notch_band;`,
    `    const ${real} feedback = ${name}_notch_damping + ${tangent};`,
    '',
    `    state->notch_high = (input - feedback * band - low) / (1 + ${tangent} * feedback);`,
    `    state->notch_band = band + ${tangent} * state->notch_high;`,
    `    state->notch_low = low + ${tangent} * state->notch_band;`,
    `    return input - ${name}_notch_cut * state->notch_band;`,
    '}',
    '',
  ]
}

export function write(input: ExportInput): string {
  const { sampled, settings } = input
  if (!sampled) throw new Error('C code needs a sample time')
  const name = settings.prefix ?? DEFAULT_PREFIX
  const NAME = name.toUpperCase()
  const real = `${name}_real`
  const build = buildOf(input, sampled)
  const pid = toPid(build.controller)
  const notch = pid.notchFrequency > 0
  const filtered = notch ? 'state->filtered' : 'state->demand'
  const rest = [build.restMeasurement, build.restMeasurement, build.restOutput]
  const atOrigin = rest.every((value) => value === 0)
  const [integral, derivative, filter, tustin] = [pid.Ti < Infinity, pid.Td > 0, pid.Tf > 0, build.method === 'tustin']
  const limit = (value: number | undefined, none: string): string =>
    value === undefined ? `(${none}) /* no limit */` : `(${literal(value)})`
  const signatures = {
    init: `void ${name}_init(${name}_state *state)`,
    start: `void ${name}_start(${name}_state *state, ${real} setpoint, ${real} measurement, ${real} output)`,
    step: `${real} ${name}_step(${name}_state *state, ${real} setpoint, ${real} measurement)`,
  }

  return [
    '/*',
    commented(' *', description(input, sampled, build, name, NAME).map(commentSafe)),
    ' */',
    `#ifndef ${NAME}_DECLARED`,
    `#define ${NAME}_DECLARED`,
    '',
    '#include <float.h>',
    '',
    `#define ${NAME}_SAMPLE_TIME ${literal(sampled.sampleTime)} /* T, in seconds; the constants below hold for it alone */`,
    '',
    ...[
      ['OUTPUT_MIN', limit(build.outputMin, '-FLT_MAX')],
      ['OUTPUT_MAX', limit(build.outputMax, 'FLT_MAX')],
      ['REAL', 'double'],
    ].flatMap(([macro, value]) => [`#ifndef ${NAME}_${macro}`, `#define ${NAME}_${macro} ${value}`, '#endif']),
    '',
    '#ifdef __cplusplus',
    'extern "C" {',
    '#endif',
    '',
    `typedef ${NAME}_REAL ${real};`,
    '',
    'typedef struct {',
    `    ${real} output_min, output_max; /* may be changed between steps */`,
    `    ${real} integral; /* ${integral ? 'includes the operating point' : 'a constant bias: there is no integral action'} */`,
    ...when(integral, `    ${real} remainder; /* what the integral has lost to rounding */`),
    ...when(integral && tustin, `    ${real} error;`),
    ...when(derivative, `    ${real} derivative, derivative_input;`),
    ...when(filter && tustin, `    ${real} sum;`),
    ...when(filter && notch, `    ${real} filtered;`),
    ...when(notch, `    ${real} notch_high, notch_band, notch_low;`),
    `    ${real} demand; /* the output before its limits */`,
    `} ${name}_state;`,
    '',
    `/* Sets the limits, and puts the controller at rest ${atOrigin ? 'with every signal at 0' : "at the design's operating point"}. */`,
    `${signatures.init};`,
    '',
    '/* Bumpless start: the next step carries on from `output`. Call it when changing from manual to automatic. */',
    `${signatures.start};`,
    '',
    '/* Returns the output for this sample. A setpoint or measurement that is not finite leaves it as it was. */',
    `${signatures.step};`,
    '',
    '#ifdef __cplusplus',
    '}',
    '#endif',
    '#endif',
    '',
    `#ifndef ${NAME}_DECLARATIONS_ONLY`,
    '',
    ...constants(pid, build).map(
      ([id, value, meaning]) => `static const ${real} ${name}_${id} = (${real})${literal(value)}; /* ${meaning} */`,
    ),
    '',
    `static ${real} ${name}_limited(const ${name}_state *state, ${real} value)`,
    '{',
    '    return value < state->output_min ? state->output_min : value > state->output_max ? state->output_max : value;',
    '}',
    '',
    ...when(integral, ...integrateFunction(name)),
    ...when(notch, ...notchFunction(name)),
    signatures.init,
    '{',
    `    state->output_min = (${real})${NAME}_OUTPUT_MIN;`,
    `    state->output_max = (${real})${NAME}_OUTPUT_MAX;`,
    `    ${name}_start(state, ${rest.map((value) => (value === 0 ? '0' : `(${real})${literal(value)}`)).join(', ')});`,
    '}',
    '',
    signatures.start,
    '{',
    `    state->demand = ${name}_limited(state, output);`,
    `    state->integral = state->demand - ${name}_gain * (${name}_weight_b * setpoint - measurement);`,
    ...when(integral, '    state->remainder = 0;'),
    ...when(integral && tustin, '    state->error = setpoint - measurement;'),
    ...when(derivative, '    state->derivative = 0;', `    state->derivative_input = ${name}_weight_c * setpoint - measurement;`),
    ...when(filter && tustin, '    state->sum = state->demand;'),
    ...when(filter && notch, '    state->filtered = state->demand;'),
    ...when(notch, '    state->notch_high = state->notch_band = 0;', '    state->notch_low = state->demand;'),
    '}',
    '',
    signatures.step,
    '{',
    `    const ${real} error = setpoint - measurement;`,
    ...when(derivative, `    const ${real} derivative_input = ${name}_weight_c * setpoint - measurement;`),
    `    ${real} sum, output;`,
    '',
    `    if (!(error >= -(${real})FLT_MAX && error <= (${real})FLT_MAX)) return ${name}_limited(state, state->demand);`,
    '',
    ...when(integral, `    ${name}_integrate(state, ${name}_integral_gain * ${tustin ? '(error + state->error)' : 'error'});`),
    ...when(integral && tustin, '    state->error = error;'),
    ...when(
      derivative,
      `    state->derivative += ${name}_derivative_gain * (derivative_input - state->derivative_input)`,
      `                       - ${name}_derivative_decay * state->derivative;`,
      '    state->derivative_input = derivative_input;',
    ),
    `    sum = ${name}_gain * (${name}_weight_b * setpoint - measurement) + state->integral${derivative ? ' + state->derivative' : ''};`,
    ...when(filter, `    ${filtered} += ${name}_filter_gain * (${tustin ? '(sum + state->sum) / 2' : 'sum'} - ${filtered});`),
    ...when(filter && tustin, '    state->sum = sum;'),
    ...when(notch, `    state->demand = ${name}_notched(state, ${filter ? filtered : 'sum'});`),
    ...when(!filter && !notch, '    state->demand = sum;'),
    `    output = ${name}_limited(state, state->demand);`,
    ...when(
      integral,
      '',
      '    /* Anti-windup: while the output is limited, the integral is drawn back to agree with it. */',
      `    ${name}_integrate(state, ${name}_tracking_gain * (output - state->demand));`,
    ),
    '    return output;',
    '}',
    '',
    '#endif',
    '',
  ].join('\n')
}
