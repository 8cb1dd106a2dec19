import path from 'node:path'
import { runAttached } from '../bin/recent-node.js'

/**
 * @param {string} folder
 * @param {string} file
 * @returns {boolean}
 */
export function isInside(folder, file) {
  const relative = path.relative(folder, file)
  return !relative.startsWith('..') && !path.isAbsolute(relative)
}

/**
 * Runs npm on the user's own Node. Under `npm run`, this process is on the one in node_modules, which npm may replace.
 * @param {string[]} args
 * @param {string} cwd
 * @returns {Promise<void>}
 */
export async function npm(args, cwd) {
  const modules = path.join(cwd, 'node_modules')
  const { npm_execpath: cli, npm_node_execpath: node, PATH = '' } = process.env
  const folders = PATH.split(path.delimiter).filter((folder) => !isInside(modules, folder))
  // Windows spells it Path.
  const others = Object.entries(process.env).filter(([name]) => name.toUpperCase() !== 'PATH')
  const options = { cwd, env: { ...Object.fromEntries(others), PATH: folders.join(path.delimiter) } }
  let status
  if (cli?.endsWith('npm-cli.js') && node && !isInside(modules, node)) status = await runAttached(node, [cli, ...args], options)
  else if (process.platform !== 'win32') status = await runAttached('npm', args, options)
  else status = await runAttached(`npm ${args.map((arg) => `"${arg}"`).join(' ')}`, [], { ...options, shell: true })
  if (status !== 0) throw new Error(`"npm ${args.join(' ')}" failed`)
}
