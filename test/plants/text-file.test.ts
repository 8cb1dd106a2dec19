import { expect, test } from 'vitest'
import { readJsonFile } from '../../src/shared/text-file'

const quoted = (...parts: Uint8Array[]) => Buffer.concat([Buffer.from('\n"'), ...parts, Buffer.from('"')])

test('Western text is read in UTF-8 or in its code page', () => {
  expect(readJsonFile(quoted(Buffer.from('Größe Печь')))).toBe('Größe Печь')
  expect(readJsonFile(quoted(Buffer.from('Größe', 'latin1')))).toBe('Größe')
})

test('a stray byte spoils only itself', () => {
  expect(readJsonFile(quoted(Buffer.from('Größe ändern '), Uint8Array.of(0xeb)))).toBe('Größe ändern \ufffd')
})

test('another code page is refused with the remedy', () => {
  const cyrillic = Uint8Array.of(0xcf, 0xe5, 0xf7, 0xfc)
  expect(() => readJsonFile(quoted(cyrillic))).toThrow('line 2 has text in an unknown code page; save the file as UTF-8')
})
