import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { FIGURE_KEYS } from '../../src/shared/control/figures'
import { exportDesign } from '../../src/shared/export/export-design'
import { Sandbox } from '../support/cli'
import { KLIPPER, SATURATING, targetSubject } from './target-designs'
import { errorOf, hasOctave, LANGUAGES, LEVITATION, reference, run, runScripts, subjectOf } from './tools'

const LOOPS = [
  ...[
    'levitation, setpoint weights',
    'eight equal lags',
    'resonance, three gain crossovers',
    'furnace, hours',
    'unstable pole with dead time',
  ].map(reference),
  ...[
    { name: 'stiff', plant: '1/((1000s+1)(1e-6s+1))', controller: { K: 5, Ti: 300, Td: 1e-3, Tf: 1e-5 } },
    {
      name: 'PD, short delay',
      plant: 'exp(-0.001s)/(s(s+1))',
      controller: { K: 5, Td: 0.3, N: 4, b: 0.8 },
      band: 0.02,
      stepSize: -3,
    },
    {
      name: 'a notch',
      plant: '100/((s+1)(s^2+2s+100))',
      controller: { K: 2, Ti: 1, b: 0.5, notchFrequency: 10.5, notchWidth: 0.7, notchDepth: 0.2 },
    },
    { name: 'pure delay', plant: 'exp(-s)', controller: { K: 0.2, Ti: 0.4 } },
    { name: 'unstable by its delay', plant: 'exp(-s)/(s+1)', controller: { K: 3 } },
  ].map((design) => ({ design, figures: {} })),
]

describe.each(LANGUAGES)('the %s script', (format, available) => {
  test.skipIf(!available)('computes the figures of each loop, and follows an edit of its parameters', async () => {
    const files = await Promise.all(LOOPS.map(({ design }) => exportDesign(subjectOf(design), format)))
    const other = await exportDesign(subjectOf({ ...LEVITATION, controller: { ...LEVITATION.controller, K: 1.75 } }), format)
    const [edited, ...results] = runScripts(format, [
      other.content.replace('K = 1.75', 'K = 1'),
      ...files.map(({ content }) => content),
    ])
    expect(results).toHaveLength(LOOPS.length)
    for (const [i, { printed, crossovers }] of results.entries()) {
      const { name } = LOOPS[i].design
      const expected = { ...files[i].continuous, ...LOOPS[i].figures }
      expect(printed.stable, name).toBe(Number(expected.stable))
      for (const key of expected.stable ? FIGURE_KEYS : [])
        expect(errorOf(key, printed[key], expected[key]), `${name}: ${key}`).toBeLessThan(2e-4)
      expect(
        crossovers.map((frequency, j) => frequency / expected.crossovers[j].frequency),
        name,
      ).toEqual(expected.crossovers.map(() => expect.closeTo(1, 5)))
    }
    const { figures } = reference('levitation, starting controller')
    expect(edited.printed.settlingTime).toBeCloseTo(figures.settlingTime, 5)
    expect(edited.printed.maxPoleReal).toBeCloseTo(figures.maxPoleReal, 4)
  })
})

test.skipIf(!hasOctave)(
  'the MATLAB script runs among variables that hide its functions, and leaves them as they were',
  async () => {
    const names = ['tf', 'max', 'roots', 'pi', 'Inf', 'exist', 'eval', 'clear', 'who', 'k', 'blocks', 'level']
    const subjects = [subjectOf(LEVITATION), targetSubject(KLIPPER)]
    const files = await Promise.all(subjects.map((subject) => exportDesign(subject, 'matlab')))
    const [, ...results] = runScripts('matlab', [
      `${names.map((name) => `${name} = 7;`).join(' ')} own = 3; figures = 'old';`,
      ...files.map(({ content }) => `${content}fprintf('kept = %g\\nlast = %g\\n', ${names.join(' + ')}, y(end));`),
    ])
    expect(results.map(({ printed }) => printed)).toMatchObject(
      [1, 195].map((last, i) => ({ kept: 7 * names.length, last, ms: expect.closeTo(files[i].continuous.ms, 4) })),
    )
  },
)

test.skipIf(!hasOctave)('the MATLAB script uses no syntax that only Octave has', async () => {
  using sandbox = new Sandbox()
  const subjects = [subjectOf(LEVITATION), ...SATURATING.map((file) => targetSubject({ ...file, gainTolerance: 0 }))]
  const scripts = await Promise.all(subjects.map(async (subject) => (await exportDesign(subject, 'matlab')).content))
  const parse = (texts) => {
    const calls = texts.map((text, i) => `__parse_file__('${path.basename(sandbox.write(`loop${i}.m`, text))}');`)
    return run(sandbox.directory, 'octave-cli', '--eval', `warning('error', 'Octave:language-extension'); ${calls.join(' ')}`)
  }
  expect(() => parse([`${scripts[0]}K += 1;\n`])).toThrow(/language extension/)
  parse(scripts)
  // The parser lets these pass.
  expect(scripts.join('\n').replace(/^\s*%.*|  % .*/gm, '')).not.toMatch(
    /["#]|\b(endif|endfor|endwhile|printf|puts|function|until)\b|\)\(\w/,
  )
})

test.skipIf(!hasOctave)("its models give the same margin in Octave's control package", async ({ skip }) => {
  const check = "if exist('P', 'var'), [~, pm] = margin(P * C); fprintf('toolbox = %.9g\\n', pm); end"
  const [{ printed }] = runScripts('matlab', [
    `tf = 5;\n${(await exportDesign(subjectOf(LEVITATION), 'matlab')).content}${check}`,
  ])
  skip(printed.toolbox === undefined && run('.', 'octave-cli', '--eval', "disp(numel(pkg('list', 'control')))").trim() === '0')
  expect(printed.toolbox).toBeCloseTo(printed.phaseMarginDeg, 3)
})
