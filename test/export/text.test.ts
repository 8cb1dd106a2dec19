import Papa from 'papaparse'
import { expect, test } from 'vitest'
import { exportDesign } from '../../src/shared/export/export-design'
import { FORMAT_NAMES, FORMATS } from '../../src/shared/export/registry'
import { Sandbox } from '../support/cli'
import { hasGcc, hasOctave, LEVITATION, python, run, STRICT_C, subjectOf } from './tools'

const name = '=1+1 */ "a" \'b\' """ <b>&amp; coding: rot13\nleak'
const notes = [
  ...['\n', '\r', '\r\n', '\v', '\f', '\u0085', '\u2028', '\0', '\u001A', '\u202E'].map((mark) => `${mark}leak`),
  '*/ leak /*',
  '/*/ leak',
  '*\\\n/ leak',
  '*??/\n/ leak',
  'ends in \\',
  '???/',
  '{',
  '%{',
  '}',
  '%}',
  '!test',
  '...',
  '\uD800 温度 😀',
  'long'.repeat(2000),
].join('\n')

const exported = (format, labels) => exportDesign(subjectOf(LEVITATION, labels), format, { sampleTime: 1e-4 })

async function outputsWithAndWithout(format, extension, command, ...args) {
  using sandbox = new Sandbox()
  const outputs = []
  for (const labels of [{ name, notes }, {}]) {
    sandbox.write(`file.${extension}`, (await exported(format, labels)).content)
    outputs.push(run(sandbox.directory, command, ...args, `file.${extension}`))
  }
  return outputs
}

test.skipIf(!hasGcc)('a name or note does not change the C program', async () => {
  const [labelled, plain] = await outputsWithAndWithout('c', 'c', 'gcc', ...STRICT_C, '-S', '-o', '-')
  expect(labelled).toBe(plain)
})

test.skipIf(!python)('nor the Python script', async () => {
  const [labelled, plain] = await outputsWithAndWithout('python', 'py', python, '-m', 'ast')
  expect(plain).toContain('FunctionDef')
  expect(labelled).toBe(plain)
})

test.skipIf(!hasOctave)('nor the MATLAB script', async () => {
  const [labelled, plain] = await outputsWithAndWithout('matlab', 'm', 'octave-cli')
  expect(labelled).toBe(plain)
})

test('a CSV cell holds the name as text', async () => {
  const [, nameRow] = Papa.parse((await exported('csv', { name, notes })).content).data
  expect(nameRow.slice(0, 3)).toEqual(['name', `'${name}`, ''])
})

test('the design file holds it unchanged', async () => {
  expect(JSON.parse((await exported('json', { name })).content).name).toBe(name)
})

test('the report escapes it', async () => {
  const { content } = await exported('html', { name, notes: '</style><script>leak()</script>' })
  expect(content).toContain('&#60;b&#62;&#38;amp;')
  expect(content).not.toMatch(/<script|<b>/)
})

test.each(['settings', 'forms', 'sampled', 'c', 'matlab', 'python', 'html'])('%s cannot steer a terminal', async (format) => {
  expect((await exported(format, { name: '\u001B[2J\u009B', notes })).content).not.toMatch(/[^\P{Cc}\n]/u)
})

test.each([name, '../../x', 'C:\\x', 'NUL', '', '温度', '2 loops', 'numpy', 'Über-Ofen', 'x'.repeat(200), '𝒳'.repeat(100)])(
  '%j gives safe file names',
  (text) => {
    for (const format of FORMAT_NAMES) {
      const fileName = FORMATS[format].fileName(text)
      expect(fileName).toMatch(/^(?!nul\.)[\p{L}\p{N}_][\p{L}\p{N}_-]*\.[a-z]+$/iu)
      expect(Buffer.byteLength(fileName)).toBeLessThanOrEqual(255)
    }
    expect(FORMATS.matlab.fileName(text)).toMatch(/^[A-Za-z]\w{0,57}_loop\.m$/)
  },
)
