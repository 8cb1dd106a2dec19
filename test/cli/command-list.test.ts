import { Command } from 'commander'
import { expect, test } from 'vitest'
import { addCommands } from '../../src/main/cli/command-list'

async function namesFor(...args: string[]) {
  const program = new Command()
  await addCommands(program, args, '')
  return program.commands.map((command) => command.name())
}

test('each command of the help is found by its name, without loading the rest', async () => {
  const all = await namesFor('--help')
  expect(all).toEqual(expect.arrayContaining(['evaluate', 'study', 'serve']))
  expect(await namesFor('evaluat')).toEqual(all)
  for (const name of all) {
    const loaded = await namesFor('--json', name, 'serve')
    expect(loaded).toContain(name)
    expect(loaded.length).toBeLessThan(all.length)
  }
})
