import { setImmediate as nextTurn } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { Scheduler } from '../../src/main/workbench/jobs/scheduler'

/** Work that lasts until it is ended by name. */
function workshop(cores: number) {
  const scheduler = new Scheduler(cores)
  const active = new Map<string, () => void>()
  const work = (name) => () => new Promise((resolve) => active.set(name, () => resolve(name)))
  return {
    prompt: (name, signal?) => scheduler.promptly(signal, work(name)),
    bulk: (name, signal?) => scheduler.inTurn(signal, work(name)),
    end: (name) => {
      active.get(name)()
      active.delete(name)
    },
    active: () => nextTurn().then(() => [...active.keys()].toSorted()),
  }
}

test('prompt work never waits for bulk work, which gives way to it but keeps one core', async () => {
  const { prompt, bulk, end, active } = workshop(2)
  for (const name of ['a', 'b', 'c', 'd', 'e']) void bulk(name)
  void prompt('X')
  void prompt('Y')
  expect(await active()).toEqual(['X', 'Y', 'a', 'b'])
  end('a')
  expect(await active()).toEqual(['X', 'Y', 'b'])
  end('b')
  expect(await active()).toEqual(['X', 'Y', 'c'])
  end('X')
  end('Y')
  expect(await active()).toEqual(['c', 'd'])
})

test('bulk work that is stopped while it waits never starts, and takes no core with it', async () => {
  const { bulk, end, active } = workshop(1)
  const stop = new AbortController()
  void bulk('a')
  const stopped = bulk('b', stop.signal)
  void bulk('c')
  stop.abort()
  expect(await stopped).toBeUndefined()
  end('a')
  expect(await active()).toEqual(['c'])
})

test('prompt work is limited too, and stopping what waits lets it end', async () => {
  const { prompt, end, active } = workshop(1)
  const stop = new AbortController()
  for (const name of 'ABCDEF') void prompt(name)
  void prompt('G', stop.signal)
  expect(await active()).toEqual('ABCDE'.split(''))
  stop.abort()
  expect(await active()).toEqual('ABCDEG'.split(''))
  end('G')
  end('A')
  expect(await active()).toEqual('BCDEF'.split(''))
})
