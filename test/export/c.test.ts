import { describe, expect, test } from 'vitest'
import { exportDesign } from '../../src/shared/export/export-design'
import { resolvePlant } from '../../src/shared/plants/plant-spec'
import { Sandbox } from '../support/cli'
import { simulated, withSettings } from '../targets/support'
import { NOTCHED, targetSubject } from './target-designs'
import { errorOf, hasGcc, LEVITATION, run, STRICT_C, subjectOf } from './tools'

/** Compiles the export strictly on its own, links it to `body` as the main function, and returns the rows printed. */
async function execute(file, settings, body: string) {
  using sandbox = new Sandbox()
  const exported = await exportDesign(file.target ? targetSubject(file) : subjectOf(file), 'c', settings)
  sandbox.write('pid.c', exported.content)
  sandbox.write(
    'main.c',
    `#include <math.h>\n#include <stdio.h>\n#define PID_DECLARATIONS_ONLY\n#include "pid.c"\nint main(void) { pid_state s; pid_init(&s); ${body} }`,
  )
  run(sandbox.directory, 'gcc', ...STRICT_C, '-c', 'pid.c')
  run(sandbox.directory, 'gcc', 'main.c', 'pid.o', '-o', 'main')
  const lines = run(sandbox.directory, './main').trim().split('\n')
  return { ...exported, rows: lines.map((line) => line.split(' ').map(Number)) }
}

/** Closes the loop around the plant, which the midpoint rule integrates in `parts` steps a sample. Prints t, y and u. */
function closedLoop(file, sampleTime, samples, parts) {
  const { num, den, delay } = resolvePlant(file.plant)
  const n = den.length - 1
  const a = den.map((c) => c / den[0])
  const b = [...Array(n + 1 - num.length).fill(0), ...num].map((c) => c / den[0])
  const lag = Math.round((delay / sampleTime) * parts)
  return `
    static double held[${samples}], x[${n + 1}], m[${n + 1}], a[] = {${a.join()}}, b[] = {${b.join()}}, h = PID_SAMPLE_TIME / ${parts}, v;
    for (int k = 0; k < ${samples * parts}; k++) {
      if (k % ${parts} == 0) held[k / ${parts}] = pid_step(&s, ${file.stepSize ?? 1}, x[0] + b[0] * v);
      v = k < ${lag} ? 0 : held[(k - ${lag}) / ${parts}];
      if (k % ${Math.ceil((samples * parts) / 20000)} == 0 || (k < 200 * ${parts} && k % ${parts} == 0))
        printf("%.12g %.12g %.12g\\n", k * h, x[0] + b[0] * v, held[k / ${parts}]);
      for (int i = 0; i < ${n}; i++) m[i] = x[i] + h / 2 * (x[i + 1] - a[i + 1] * x[0] + (b[i + 1] - b[0] * a[i + 1]) * v);
      for (int i = 0; i < ${n}; i++) x[i] += h * (m[i + 1] - a[i + 1] * m[0] + (b[i + 1] - b[0] * a[i + 1]) * v);
    }`
}

const LOOPS = [
  ['levitation', LEVITATION, 0.002, 400, 400],
  [
    'weights, a negative gain and step',
    { plant: '-2/(s+1)^3', controller: { K: -1, Ti: 2.5, Td: 0.6, N: 6, b: 0.5, c: 0.2, Tf: 0.1 }, band: 0.02, stepSize: -3 },
    0.25,
    300,
    200,
  ],
  ['PI, 2.35 samples of dead time', { plant: 'exp(-0.47s)/(s+1)', controller: { K: 1, Ti: 1.1 } }, 0.2, 150, 200],
  ['PI, 3000.5 samples of dead time', { plant: 'exp(-3.0005s)/(s+1)', controller: { K: 0.3, Ti: 1.4 } }, 0.001, 90_000, 2],
  ['PD on an unstable plant', { plant: 'exp(-0.03s)/(s^2-1)', controller: { K: 5, Td: 0.5 } }, 0.05, 400, 100],
  [
    'a notch on a resonance',
    { plant: '100/((s+1)(s^2+2s+100))', controller: { K: 2, Ti: 1, notchFrequency: 10, notchDepth: 0.2 } },
    0.05,
    300,
    100,
  ],
  ['P on a resonance', { plant: '4/(s^2+s+4)', controller: { K: 0.4, b: 0.7 } }, 0.4, 150, 200],
  ['PI on a biproper plant', { plant: 'exp(-0.05s)(s+3)/(s+1)', controller: { K: 0.3, Ti: 0.3 } }, 0.2, 50, 400],
]

describe.skipIf(!hasGcc)('the C file', () => {
  describe.each(['tustin', 'backward-euler'])('%s', (method) => {
    test.each(LOOPS)('%s behaves as predicted', async (_name, file, sampleTime, samples, parts) => {
      const { rows, sampled } = await execute(file, { sampleTime, method }, closedLoop(file, sampleTime, samples, parts))
      const final = rows.at(-1)[1]
      const measured = {
        settlingTime: rows.findLast(([, y]) => Math.abs(y / final - 1) > (file.band ?? 0.05))[0],
        overshootPercent: 100 * rows.reduce((peak, [, y]) => Math.max(peak, y / final - 1), 0),
        uMax: rows.reduce((peak, [, , u]) => Math.max(peak, Math.abs(u)), 0),
        ...(file.controller.Ti && {
          iae: rows.slice(1).reduce((sum, [t, y], i) => sum + (t - rows[i][0]) * Math.abs((y + rows[i][1]) / 2 - final), 0),
        }),
      }
      for (const [key, value] of Object.entries(measured))
        expect(errorOf(key, sampled.figures[key], value), key).toBeLessThan(2e-3)
    })

    test.each([
      ['every parameter', {}],
      ['a notch alone', { Td: null, Tf: null }],
      ['no integral', { Ti: null, K: 1, notchFrequency: null, notchWidth: null, notchDepth: null }],
    ])('with %s, agrees with the simulation of its target in every sample', async (_name, settings) => {
      const file = withSettings(NOTCHED, { ...settings, method })
      const setpoints = [
        [0.1, 4],
        [1, -12],
        [2, -4],
      ]
      const { setpoint, measurement, output } = simulated(file, 4, setpoints, [[3, 0.5]])
      const body = setpoint.map((r, k) => `printf("%.17g\\n", pid_step(&s, ${2 * r}, ${2 * measurement[k]}));`).join('\n')
      const { rows } = await execute(file, {}, body)
      expect([output[0], Math.min(...output), Math.max(...output)]).toEqual([expect.closeTo(5, 12), 0, 13])
      expect(rows.flat()).toEqual(output.map((value) => expect.closeTo(value, 10)))
    })

    test.each([
      { K: -2, Ti: 1, Tf: 0.05, notchFrequency: 30 },
      { K: -2, Ti: 1, Td: 0.3, Tf: 0.05, b: 0.4, c: 0.7 },
      { K: -2, Td: 0.3 },
    ])('starts without a bump: %j', async (controller) => {
      const body = 'pid_start(&s, 70, 70, 42); for (int k = 0; k < 50; k++) printf("%.12g\\n", pid_step(&s, 70, 70));'
      const { rows } = await execute({ plant: '-1/(s+1)^2', controller }, { sampleTime: 0.01, method }, body)
      expect(rows.flat()).toEqual(Array(50).fill(42))
    })
  })

  const pi = { plant: '1/(s+1)', controller: { K: 2, Ti: 0.5, Tf: 0.02 } }

  test('keeps to its limits, and leaves them as soon as the error turns', async () => {
    const body = 'for (int k = 0; k < 6000; k++) printf("%.12g\\n", pid_step(&s, k < 5000 ? 10 : -0.1, 0));'
    const { rows } = await execute(pi, { sampleTime: 0.01, outputMin: -1, outputMax: 1.5 }, body)
    const outputs = rows.flat()
    expect([Math.min(...outputs), Math.max(...outputs), outputs[4999]]).toEqual([-1, 1.5, 1.5])
    // Without anti-windup the integral would stand at 2000, and take 500,000 samples to come back.
    expect(outputs[5010]).toBeLessThan(1.5)
  })

  test('passes over a measurement that is not a number', async () => {
    const steps = (...ys) => ys.map((y) => `printf("%.17g\\n", pid_step(&s, 1, ${y}));`).join('')
    const { rows } = await execute(
      pi,
      { sampleTime: 0.01 },
      `${steps(0.1, 'NAN', 'INFINITY', 0.2)} pid_init(&s); ${steps(0.1, 0.2)}`,
    )
    const [first, second] = rows.flat().slice(4)
    expect(rows.flat().slice(0, 4)).toEqual([first, first, first, second])
    expect(second).toBeGreaterThan(first)
  })

  test('in single precision, an integral that dwarfs its changes still sums them', async () => {
    using sandbox = new Sandbox()
    const file = { plant: '-1/(100s+1)', controller: { K: -35, Ti: 180, b: 0.3 }, operatingPoint: { input: 50, output: 600 } }
    sandbox.write('pid.c', (await exportDesign(subjectOf(file), 'c', { sampleTime: 0.002 })).content)
    const loop = 'for (int k = 0; k < 90000; k++) last = pid_step(&s, 600, 600.125f);'
    const main = `int main(void) { pid_state s; float last = 0; pid_init(&s); ${loop} printf("%g", last); }`
    sandbox.write('main.c', `#include <stdio.h>\n#define PID_REAL float\n#include "pid.c"\n${main}`)
    run(sandbox.directory, 'gcc', '-O2', 'main.c', '-o', 'main')
    // After Ti, the integral has repeated the proportional term.
    expect(Number(run(sandbox.directory, './main'))).toBeCloseTo(50 + 2 * 35 * 0.125, 2)
  })

  test('two controllers in single precision fit in one source file', async () => {
    using sandbox = new Sandbox()
    for (const prefix of ['inner', 'outer'])
      sandbox.write(
        `${prefix}.c`,
        (await exportDesign(subjectOf(LEVITATION), 'c', { sampleTime: 1e-4, prefix, outputMax: 1e20 })).content,
      )
    sandbox.write(
      'both.c',
      '#define INNER_REAL float\n#define OUTER_REAL float\n#include "inner.c"\n#include "outer.c"\nint main(void) { return sizeof(inner_real) != sizeof(float); }\n',
    )
    run(sandbox.directory, 'gcc', ...STRICT_C, '-O2', 'both.c')
    expect(run(sandbox.directory, './a.out')).toBe('')
  })
})
