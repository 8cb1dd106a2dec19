import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { decodeText, parseJson, readJsonFile } from '../../src/shared/text-file'

const quoted = (...parts: Uint8Array[]) => Buffer.concat([Buffer.from('\n"'), ...parts, Buffer.from('"')])

test('Western text is read in UTF-8 or in its code page', () => {
  expect(readJsonFile(quoted(Buffer.from('Größe Печь')))).toBe('Größe Печь')
  expect(readJsonFile(quoted(Buffer.from('Größe', 'latin1')))).toBe('Größe')
})

test('in a log, a stray byte spoils only itself', () => {
  expect(decodeText(Buffer.concat([Buffer.from('Größe ändern '), Uint8Array.of(0xeb)]))).toBe('Größe ändern \ufffd')
})

test.each(['Größe ändern ', 'Ofen 2 °C '])('a stray byte after %j is refused, not garbled', (text) => {
  expect(() => readJsonFile(quoted(Buffer.from(text), Uint8Array.of(0xeb)))).toThrow('line 2 has a byte that is not UTF-8')
})

test.each([
  ['a short Cyrillic word', [0xd6, 0xe5, 0xf5]],
  ['Polish', [0x4b, 0x6f, 0x74, 0xb3, 0x79]],
  ['a byte that is no letter', [0x41, 0x81]],
  ['the byte 0xFF', [0x41, 0xff]],
])('%s is refused', (_, bytes) => {
  expect(() => readJsonFile(quoted(Uint8Array.from(bytes)))).toThrow('save the file as UTF-8')
})

test('comments and trailing commas are read, and text that looks like them stays', () => {
  const text = '// rig 2\n{"a": [1, 2, /* two */ ], "b": "x,] // y /* z */", "__proto__": 1, // last\r\n}'
  expect(Object.entries(parseJson(text) as object)).toEqual([
    ['a', [1, 2]],
    ['b', 'x,] // y /* z */'],
    ['__proto__', 1],
  ])
})

test.each([
  ['[,]', 'line 1, column 2'],
  ['[1,,]', 'line 1, column 4'],
  ['[1/**/2]', 'comma expected'],
  ['// one\n{"a": 1 "b": 2,}', 'comma expected at line 2, column 9'],
  ['{} /* open', 'end of comment'],
  ['// nothing', 'the file is empty'],
])('%j is still a fault', (text, message) => expect(() => parseJson(text)).toThrow(message))

test('any value survives comments and trailing commas', async () => {
  const edit = (json) => json.replace(/\n(\s*[\]}])/g, ',\n$1').replaceAll('\n', ' // "a", ]\n/* , } */')
  await fc.assert(
    fc.property(fc.jsonValue(), (value) => {
      const json = JSON.stringify(value, null, 1)
      expect(parseJson(edit(json))).toEqual(JSON.parse(json))
    }),
    { seed: 1, numRuns: 200 },
  )
})

test('another code page is refused with the remedy', () => {
  const cyrillic = Uint8Array.of(0xcf, 0xe5, 0xf7, 0xfc)
  expect(() => readJsonFile(quoted(cyrillic))).toThrow('line 2 has text in an unknown code page; save the file as UTF-8')
})
