import { Random } from '../../src/shared/numeric/random'

const HEAD = '{"format":"gainsmith-sessions","version":1,"sessions":[\n'

/** Files of about `size` bytes that are no session files, each hard on another part of a reader. */
export function rubbishFiles(size: number): Record<string, () => Uint8Array> {
  const filled = (unit: string, head = '', tail = '', bytes = size) => Buffer.from(head + unit.repeat(bytes / unit.length) + tail)
  const keys = (count: number) => Array.from({ length: count }, (_, i) => `"k${i}":0`).join()
  const entries = (entry: string) => filled(`${entry},`, HEAD, '{}]}')
  return {
    'random bytes': () => {
      const random = new Random(1)
      return new Uint8Array(size).map(() => 256 * random.uniform())
    },
    zeros: () => new Uint8Array(size),
    words: () => filled('lorem ipsum\n'),
    'a table': () => filled('1.5,2.5,"x"\n'),
    'open brackets': () => filled('['),
    'a list of numbers': () => filled('1,', '[', '1]'),
    'blank lines': () => filled('\n', '{', '?'),
    'an open string': () => filled('\\n', `${HEAD}"`),
    commas: () => filled(',', HEAD, ']}'),
    'empty sessions': () => entries('{}'),
    'sessions of words': () => entries(`{${'a b '.repeat(90_000)}}`),
    'sessions of signs': () => entries(`{${'1-'.repeat(size / 12)}}`),
    'sessions with unknown keys': () => entries(`{${keys(90_000)}}`),
    'designs of nothing': () => entries(`{"design":{"plant":{"num":[${'null,'.repeat(190_000)}1],"den":[1]}}}`),
    'one endless history': () => filled('0,', `${HEAD}{"history":[`, '0]}]}'),
    'unknown keys': () => Buffer.from(`{${keys(size / 12)}}`),
  }
}
